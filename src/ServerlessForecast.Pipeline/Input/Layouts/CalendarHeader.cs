using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Finds a header of dates, months or years, over rows that have no dates.</summary>
internal static class CalendarHeader
{
    /// <summary>The dates or months in a row that make it a header.</summary>
    public const int LeastColumns = 3;

    /// <returns>Its position; null if there is none.</returns>
    public static int? Find(IReadOnlyList<Row> head)
    {
        int Cells(int row, Func<string, bool> test) => head[row].Cells.Count(test);
        static bool IsMonth(string cell) => MonthNames.Of(cell) is not null;

        // The season 2011/12 is no December. A detail such as the day of the export has no number beside it.
        static bool IsDate(string cell) => Stamp.IsDate(cell) && YearLabel.Of(cell) is null;
        var lastDated = Enumerable
            .Range(0, head.Count)
            .Where(row => Cells(row, IsDate) > 0 && Cells(row, Numerals.IsNumber) > 0)
            .DefaultIfEmpty(-1)
            .Max();
        bool IsHeader(int row) =>
            Cells(row, IsMonth) >= LeastColumns
            || (
                Cells(row, Stamp.IsDate) >= LeastColumns
                && Cells(row + 1, Stamp.IsDate) == 0
                && Cells(row + 1, Numerals.IsNumber) > 0
                && Cells(row, Numerals.IsNumber) == 0
            )
            || (
                Cells(row, cell => YearLabel.Of(cell) is not null) > 0
                && Cells(row, IsMonth) == 0
                && Cells(row + 1, IsMonth) == 1
                && head[row].Cells.Length >= head[row + 1].Cells.Length
            );
        return Enumerable
            .Range(0, head.Count - 1)
            .Where(row => row >= lastDated && IsHeader(row))
            .Cast<int?>()
            .FirstOrDefault();
    }
}
