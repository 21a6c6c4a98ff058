namespace ServerlessForecast.Pipeline.Input.Formats;

/// <param name="Line">The line or row on which it starts, from 1.</param>
/// <param name="Cells">Trimmed, and not all empty.</param>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A table of any format, as rows of text that can be read once.</summary>
/// <param name="Name">A worksheet's name.</param>
/// <param name="IsTyped">Whether numbers were stored as numbers, so that a point in one is a decimal point.</param>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows, bool IsTyped);
