using System.Text.Json;
using Labels = System.Collections.Immutable.ImmutableList<(string Name, string Text)>;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// Gathers the tables in JSON values: lists of records, rows beside a list of names, or a list for each column.
/// Each is named by the key that it stands under.
/// </summary>
internal sealed class JsonTables(Func<JsonElement, int> lineOf)
{
    private readonly OrderedDictionary<string, Table> tables = [];
    private long cells;

    /// <param name="isAlone">Whether it is the whole file, and so no record.</param>
    public void Add(JsonElement value, bool isAlone) => Visit(value, "", [], [], isAlone);

    public IEnumerable<Sheet> Sheets()
    {
        // A site whose list of counts is empty has no row.
        var filled = tables
            .Select(table =>
                (
                    table.Key,
                    table.Value.Columns,
                    Rows: table.Value.Rows.FindAll(row => !row.EmptyLists.Any(tables.ContainsKey))
                )
            )
            .Where(table => table.Rows.Count > 0)
            .ToList();
        return filled.Select(table => new Sheet(
            filled.Count > 1 ? table.Key : null,
            [new Row(1, [.. table.Columns.Keys]), .. table.Rows.Select(row => row.Row)],
            IsTyped: true
        )
        {
            HeaderLine = 1,
        });
    }

    /// <param name="labels">The texts of the objects around it, such as the site of a list of counts.</param>
    /// <param name="names">The names for a row that is a list; null for a place to leave out.</param>
    private void Visit(JsonElement value, string table, Labels labels, string?[] names, bool isAlone = false)
    {
        if (JsonObject.IsListOfRows(value))
        {
            foreach (var item in value.EnumerateArray())
            {
                Visit(item, table, labels, names);
            }
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            var named = value
                .EnumerateArray()
                .Select((item, i) => (Name: i < names.Length ? names[i] : $"column {i + 1}", Value: item));
            AddRow(
                table,
                value,
                labels,
                named.Where(cell => cell.Name is not null).Select(cell => (cell.Name!, cell.Value))
            );
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            Visit(new JsonObject(value, isAlone), table, labels);
        }
    }

    private void Visit(JsonObject value, string table, Labels labels)
    {
        if (value.Lists is { Count: > 0 } lists)
        {
            lists.ForEach(list => Visit(list.Value, list.Name, labels.AddRange(value.Labels), value.ColumnNames));
        }
        else if (value.Columns is { Count: > 1 } columns)
        {
            var (items, own) = (
                columns.ConvertAll(column => column.Value.EnumerateArray().ToArray()),
                labels.AddRange(value.Labels)
            );
            for (var row = 0; row < items[0].Length; row++)
            {
                AddRow(table, items[0][row], own, columns.Select((column, i) => (column.Name, items[i][row])));
            }
        }
        else
        {
            AddRow(table, value.Element, labels, value.Members);
        }
    }

    private void AddRow(
        string name,
        JsonElement start,
        Labels labels,
        IEnumerable<(string Name, JsonElement Value)> members
    )
    {
        var table = tables[name] = tables.GetValueOrDefault(name) ?? new([], []);
        var texts = new Dictionary<int, string>();
        foreach (
            var (column, text) in labels.Concat(members.Select(member => (member.Name, JsonObject.Text(member.Value))))
        )
        {
            table.Columns.TryAdd(column, table.Columns.Count);
            texts[table.Columns[column]] = text;
        }

        if (table.Columns.Count > Limits.Columns || (cells += table.Columns.Count) > Limits.Cells)
        {
            throw Limits.Exceeded(lineOf(start), $"{Limits.Columns} columns or {Limits.Cells} cells");
        }

        if (texts.Values.Any(text => text.Length > 0))
        {
            table.Rows.Add(
                (
                    new Row(
                        lineOf(start),
                        [.. table.Columns.Values.Select(column => texts.GetValueOrDefault(column, ""))]
                    ),
                    [
                        .. members
                            .Where(member =>
                                member.Value.ValueKind == JsonValueKind.Array && member.Value.GetArrayLength() == 0
                            )
                            .Select(member => member.Name),
                    ]
                )
            );
        }
    }

    private sealed record Table(OrderedDictionary<string, int> Columns, List<(Row Row, string[] EmptyLists)> Rows);
}
