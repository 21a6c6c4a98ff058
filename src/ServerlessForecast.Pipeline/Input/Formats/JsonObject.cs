using System.Text.Json;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>An object of a JSON file, which may be a record or stand around a table.</summary>
/// <param name="isAlone">Whether it is the whole file.</param>
internal sealed partial class JsonObject(JsonElement element, bool isAlone)
{
    /// <summary>A record's own short lists are tags or coordinates.</summary>
    private const int LeastRows = 4;

    /// <summary>Keys under which an export describes its data.</summary>
    private static readonly HashSet<string> Descriptions = new(
        ["meta", "metadata", "schema", "columns", "links", "_links", "geometry", "crs", "fieldAliases"],
        StringComparer.OrdinalIgnoreCase
    );

    public JsonElement Element => element;

    /// <summary>Those of the objects within it too, as in <c>site.name</c>.</summary>
    public List<(string Name, JsonElement Value)> Members { get; } = [.. Flattened(element, "")];

    /// <summary>Its lists of rows. A record with numbers of its own keeps them, unless such a list has times.</summary>
    public List<(string Name, JsonElement Value)> Lists =>
        Members.FindAll(member =>
            IsListOfRows(member.Value) && (isAlone || !Members.Exists(IsAmount) || HasTimes(member.Value[0]))
        );

    /// <summary>Its longest lists of plain values.</summary>
    public List<(string Name, JsonElement Value)> Columns =>
        [
            .. Members
                .Where(member => member.Value.ValueKind == JsonValueKind.Array && !IsListOfRows(member.Value))
                .GroupBy(member => member.Value.GetArrayLength())
                .Where(same => same.Key >= (isAlone ? 1 : LeastRows))
                .MaxBy(same => same.Key)
                ?.AsEnumerable()
                ?? [],
        ];

    /// <summary>
    /// Around a list, a number such as "count" or "total" is about the list, and a value of none of its rows.
    /// </summary>
    public IEnumerable<(string Name, string Text)> Labels =>
        Members
            .Where(member => !IsNested(member.Value) && !IsAmount(member))
            .Select(member => (member.Name, Text(member.Value)));

    /// <summary>The first list of names, or of objects with one, under <c>columns</c> or <c>fields</c>.</summary>
    public string?[] ColumnNames => NamesIn(element);

    public static bool IsListOfRows(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && IsNested(value[0]);

    /// <summary>A list that is not read leaves a mark, so that its column is noted as not used.</summary>
    public static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            JsonValueKind.Array => "[…]",
            _ => "",
        };

    private static bool IsNested(JsonElement value) => value.ValueKind is JsonValueKind.Array or JsonValueKind.Object;

    private static bool IsAmount((string Name, JsonElement Value) member) =>
        !member.Name.EndsWith("id", StringComparison.OrdinalIgnoreCase)
        && !TimeKey().IsMatch(member.Name)
        && (
            member.Value.ValueKind == JsonValueKind.Number
            || (Text(member.Value) is { Length: > 0 } text && text.All(char.IsAsciiDigit))
        );

    private static bool HasTimes(JsonElement row) =>
        row.ValueKind == JsonValueKind.Array
        || Flattened(row, "")
            .Any(member =>
                TimeKey().IsMatch(member.Name)
                || IsoDate().IsMatch(Text(member.Value))
                || (IsListOfRows(member.Value) && HasTimes(member.Value[0]))
            );

    /// <summary>A wrapper adds nothing to a name.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Flattened(JsonElement value, string prefix) =>
        value
            .EnumerateObject()
            .Where(member =>
                !(IsNested(member.Value) && Descriptions.Contains(member.Name))
                && member is not { Name: "fields", Value.ValueKind: JsonValueKind.Array }
            )
            .SelectMany(member =>
                member.Value.ValueKind != JsonValueKind.Object
                    ? [(prefix + member.Name, member.Value)]
                    : Flattened(
                        member.Value,
                        member.Name is "properties" or "attributes" or "fields" or "result" or "data"
                            ? prefix
                            : $"{prefix}{member.Name}."
                    )
            );

    private static string?[] NamesIn(JsonElement value) =>
        value
            .EnumerateObject()
            .Select(member =>
                member.Value.ValueKind == JsonValueKind.Object ? NamesIn(member.Value)
                : member.Value.ValueKind == JsonValueKind.Array
                && member.Name.ToUpperInvariant() is "COLUMNS" or "FIELDS"
                    ? [.. member.Value.EnumerateArray().Select(NameOf)]
                : []
            )
            .FirstOrDefault(names => names.Length > 0, []);

    /// <returns>Null for the columns in which Socrata keeps its own books.</returns>
    private static string? NameOf(JsonElement column) =>
        column.ValueKind != JsonValueKind.Object ? Text(column)
        : column.TryGetProperty("dataTypeName", out var type) && Text(type) == "meta_data" ? null
        : column.TryGetProperty("name", out var name) || column.TryGetProperty("id", out name) ? Text(name)
        : null;

    [GeneratedRegex(
        "^(?:date|time|timestamp|year|month|week|day|hour|start|from|ts)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeKey();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
