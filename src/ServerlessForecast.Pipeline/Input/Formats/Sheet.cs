namespace ServerlessForecast.Pipeline.Input.Formats;

/// <param name="Line">The line or row on which it starts, from 1.</param>
/// <param name="Cells">Trimmed, and not all empty.</param>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A table of any format, as rows of text that can be read once.</summary>
/// <param name="Name">What tells it from the file's other tables, such as a worksheet's name.</param>
/// <param name="IsTyped">Whether numbers were stored as numbers, so that a point in one is a decimal point.</param>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows, bool IsTyped)
{
    /// <summary>The header's line, if the format fixes it.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>What its rows are, if the format fixes that and all their columns.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The name of its file within a zip archive. It is only text, and never a path on disk.</summary>
    public string? Entry { get; init; }

    /// <summary>Whether commas separate its fields, which is not done where they mark decimals.</summary>
    public bool IsCommaSeparated { get; init; }

    /// <summary>Whether a serial number counts the days from 1904.</summary>
    public bool CountsFrom1904 { get; init; }
}
