using System.Globalization;
using System.Text.Json;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Reference;

/// <summary>Values from an R package on a simulated series. The JSON files give each call and the versions.</summary>
internal sealed class ReferenceCase(JsonElement element)
{
    public CountSeries Series => Simulated.Hourly(Column(1));

    public ReferenceCase this[string name] => new(element.GetProperty(name));

    public static TheoryData<string> Ids(string file, string containing = "") =>
        [.. Cases(file).Select(each => each.Text("id")).Where(id => id.Contains(containing, StringComparison.Ordinal))];

    public static ReferenceCase Load(string file, string id) => Cases(file).Single(each => each.Text("id") == id);

    /// <summary>A column of the input file, with NaN for an empty field.</summary>
    public double[] Column(int index) =>
        [
            .. File.ReadLines(PathOf(Text("input")))
                .Skip(1)
                .Select(line =>
                    line.Split(',')[index] is { Length: > 0 } text
                        ? double.Parse(text, CultureInfo.InvariantCulture)
                        : double.NaN
                ),
        ];

    public string Text(string name) => element.GetProperty(name).GetString()!;

    /// <summary>NaN for null.</summary>
    public double Number(string name) => ToNumber(element.GetProperty(name));

    /// <summary>The members of an array or an object, in order.</summary>
    public double[] Numbers(string name) =>
        element.GetProperty(name) is { ValueKind: JsonValueKind.Array } array
            ? [.. array.EnumerateArray().Select(ToNumber)]
            : [.. element.GetProperty(name).EnumerateObject().Select(member => ToNumber(member.Value))];

    private static double ToNumber(JsonElement value) =>
        value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Reference", name);

    private static IEnumerable<ReferenceCase> Cases(string file) =>
        JsonElement
            .Parse(File.ReadAllText(PathOf(file + ".json")))
            .GetProperty("cases")
            .EnumerateArray()
            .Select(each => new ReferenceCase(each));
}
