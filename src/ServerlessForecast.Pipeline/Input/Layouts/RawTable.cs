using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>The rows below a sheet's header, by column.</summary>
/// <param name="Lines">Each row's line in the file.</param>
/// <param name="Widths">The number of fields that each row has.</param>
internal sealed record RawTable(int HeaderLine, IReadOnlyList<RawColumn> Columns, List<int> Lines, List<int> Widths)
{
    private const int HeadRows = 200;

    /// <inheritdoc cref="Sheet.IsTyped"/>
    public bool IsTyped { get; init; }

    /// <inheritdoc cref="Sheet.IsCommaSeparated"/>
    public bool IsCommaSeparated { get; init; }

    /// <inheritdoc cref="Sheet.CountsFrom1904"/>
    public bool CountsFrom1904 { get; init; }

    /// <returns>Null for a sheet with nothing in it.</returns>
    public static RawTable? Read(Sheet sheet, int? headerLine, ReadingNotes notes) =>
        Read(sheet, headerLine, head => Header.Find(head, headerLine, notes));

    /// <param name="findHeader">Is given the first rows, which reach past any header line that the user set.</param>
    /// <returns>Null for a sheet with nothing in it.</returns>
    public static RawTable? Read(Sheet sheet, int? headerLine, Func<IReadOnlyList<Row>, Header> findHeader)
    {
        using var rows = sheet.Rows.GetEnumerator();
        var head = new List<Row>();
        while (head.Count - HeadRows < (headerLine ?? 0) && rows.MoveNext())
        {
            head.Add(rows.Current);
        }

        if (head.Count == 0)
        {
            return null;
        }

        var header = findHeader(head);

        // R writes row names without a name for their column.
        var body = head.Skip(header.FirstRow).ToList();
        var names = header.Names.Length == 0 ? new string[head.Max(row => row.Cells.Length)] : header.Names;
        if (
            !sheet.IsTyped
            && body.Count > 1
            && body.Index()
                .All(each => each.Item.Cells.Length == names.Length + 1 && each.Item[0] == $"{each.Index + 1}")
        )
        {
            names = ["index", .. names];
        }

        RawColumn[] columns =
        [
            .. names.Select(
                (name, i) =>
                    new RawColumn(new ColumnName(string.IsNullOrEmpty(name) ? $"column {i + 1}" : Words.Name(name)))
                    {
                        IsNamed = !string.IsNullOrEmpty(name) && i >= names.Length - header.Names.Length,
                    }
            ),
        ];
        var table = new RawTable(header.Line, columns, [], [])
        {
            IsTyped = sheet.IsTyped,
            IsCommaSeparated = sheet.IsCommaSeparated,
            CountsFrom1904 = sheet.CountsFrom1904,
        };
        body.ForEach(row => table.Add(row, header.Names));
        while (rows.MoveNext())
        {
            table.Add(rows.Current, header.Names);
        }

        return table;
    }

    /// <summary>The column that a user names, in any letter case or by its number.</summary>
    public RawColumn Named(string name) =>
        Find(name)
        ?? (int.TryParse(name, out var number) ? Columns.ElementAtOrDefault(number - 1) : null)
        ?? throw new RefusedFileException(
            HeaderLine,
            $"There is no column {RefusedFileException.Quote(name)}.",
            $"The columns are {Names(Columns)}."
        );

    /// <summary>The column with a name, in any letter case.</summary>
    public RawColumn? Find(string name) =>
        Columns.FirstOrDefault(column => column.Name.Text.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The column with a standard's term, however its words are joined.</summary>
    public RawColumn? Term(string term) =>
        Columns.FirstOrDefault(column => column.Name.Letters.Equals(term, StringComparison.OrdinalIgnoreCase));

    /// <summary>The columns whose headers can be read in some way, each with that reading.</summary>
    public OrderedDictionary<RawColumn, T> Headed<T>(Func<string, T?> read)
        where T : struct =>
        new(
            from column in Columns
            let value = read(column.Name.Text)
            where value is not null
            select KeyValuePair.Create(column, value.Value)
        );

    /// <summary>
    /// The option that names some columns, for a remedy. A number stands in for a name that would not do.
    /// </summary>
    public string Setting(string key, IEnumerable<RawColumn> columns)
    {
        var (chosen, numbers) = (
            columns.ToList(),
            Columns.Index().ToDictionary(each => each.Item, each => $"{each.Index + 1}")
        );
        bool IsByName(RawColumn column) =>
            Input.OptionText.IsPlain(column.Name.Text)
            && Find(column.Name.Text) == column
            && (chosen.Count <= 8 || Find(numbers[column]) is not null);
        return Input.OptionText.To(key, chosen.Select(column => IsByName(column) ? column.Name.Text : numbers[column]));
    }

    public static string Names(IEnumerable<RawColumn> columns) =>
        ReadingNotes.List(columns.Select(column => column.Name.Text));

    /// <summary>A header that comes again, as where files were joined, is left out.</summary>
    private void Add(Row row, string[] header)
    {
        if (row.Cells.AsSpan().SequenceEqual(header))
        {
            return;
        }

        if ((long)Lines.Count * Columns.Count >= Limits.Cells)
        {
            throw Limits.Exceeded(row.Line, $"{Limits.Cells} cells");
        }

        // A workbook's rows have no separators to lose, and notes may stand beside its table.
        var width = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        Lines.Add(row.Line);
        Widths.Add(IsTyped ? Columns.Count : Math.Max(width, Math.Min(row.Cells.Length, Columns.Count)));
        for (var i = 0; i < Columns.Count; i++)
        {
            Columns[i].Add(row[i]);
        }
    }
}
