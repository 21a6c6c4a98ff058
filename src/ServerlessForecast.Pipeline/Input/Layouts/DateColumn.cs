using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Each row's date as one text, and perhaps its time too.</summary>
/// <param name="Parts">The table's columns that it was taken from.</param>
internal sealed record DateColumn(RawColumn Texts, IReadOnlyList<RawColumn> Parts)
{
    /// <returns>Null if no column holds dates, nor do several together.</returns>
    public static DateColumn? Find(RawTable table)
    {
        if (Best(table) is { } dates)
        {
            return new(dates, [dates]);
        }

        RawColumn? Part(Func<ColumnName, bool> named) => table.Columns.FirstOrDefault(column => named(column.Name));
        var (year, month) = (Part(name => name.IsYear), Part(name => name.IsMonth));
        var day = table.Columns.FirstOrDefault(column =>
            column.Name.IsDay && column.Share(text => Numerals.IsNumber(DateSpellings.Part(text))) > 0.5
        );
        return year is null ? null
            : month is not null && day is not null ? Joined(year, month, day)
            : (Part(name => name.IsWeek) ?? month ?? Part(name => name.IsQuarter)) is { } part
                ? Joined(year, Finer(year, part, month), null)
            : null;
    }

    /// <summary>The date among the columns that a user names: the first, or a year and the parts after it.</summary>
    public static DateColumn Among(IReadOnlyList<RawColumn> named) =>
        named is [var year, var part, ..] && year.Share(text => Year(text) is not null) > 0.5
            ? Joined(year, part, named.ElementAtOrDefault(2))
            : new(named[0], [named[0]]);

    /// <summary>
    /// Of several, such as a date and the date of the survey's start, the one that tells most rows apart.
    /// </summary>
    public static RawColumn? Best(RawTable table) =>
        table
            .Columns.Where(HoldsDates)
            .OrderBy(column => column.Share(IsFiller) > 0.1)
            .ThenBy(column => column.Name.IsEnd)
            .ThenBy(column => !column.Name.IsTime)
            .ThenByDescending(column => column.Texts.Count)
            .ThenBy(column => column.Share(Numerals.IsNumber) > 0.5)
            .FirstOrDefault();

    public static bool HoldsDates(RawColumn column) =>
        column.Share(text =>
            (Parse(column.Name, text) ?? (column.Name.IsTime ? Stamp.FromNumber(text) : null)) is not null
        ) >= 0.5;

    public static int? Year(string text) =>
        ClockColumn.Whole(DateSpellings.Part(text)) is >= 1800 and <= 2200 and var year ? year : null;

    /// <summary>One for each distinct text.</summary>
    /// <param name="leastRanges">How many ranges such as 04:00-05:00 it takes not to read them as offsets.</param>
    public Stamp?[] Stamps(bool countsFrom1904, int leastRanges)
    {
        Stamp?[] stamps =
        [
            .. Texts.Texts.Select(text => Parse(Texts.Name, text) ?? Stamp.FromNumber(text, countsFrom1904)),
        ];
        var areRanges =
            2 * stamps.Count(stamp => stamp?.MayBeARange is true) > stamps.Count(stamp => stamp?.Offset is not null)
            && stamps.Where(stamp => stamp?.MayBeARange is true).DistinctBy(stamp => stamp?.Offset).Count()
                >= leastRanges;
        return areRanges
            ? Array.ConvertAll(stamps, stamp => stamp is { } known ? known with { Offset = null } : stamp)
            : stamps;
    }

    private static Stamp? Parse(ColumnName name, string text) =>
        Stamp.Parse(name.IsWeek ? Periods.Marked(text, 'W') : text);

    /// <summary>A row's number, or the day that a program puts before a time that has none.</summary>
    private static bool IsFiller(string text) =>
        Stamp.Parse(text) is { } stamp
            ? (stamp.A, stamp.B, stamp.C) is (1899, 12, _) or (1900 or 1970, 1, 1) or (_, _, 1899) or (1, 1, 1900)
            : Numerals.IsNumber(text) && Stamp.FromNumber(text) is null;

    /// <summary>Beside months, weeks are the steps only if they tell more rows apart.</summary>
    private static RawColumn Finer(RawColumn year, RawColumn part, RawColumn? month)
    {
        int Steps(RawColumn column) => year.Codes.Zip(column.Codes).Distinct().Count();
        return month is not null && (Steps(part) <= Steps(month) || part.Texts.Count <= 6) && part.Texts.Count <= 12
            ? month
            : part;
    }

    private static DateColumn Joined(RawColumn year, RawColumn part, RawColumn? day)
    {
        var joined = new RawColumn(year.Name);
        for (var row = 0; row < year.Codes.Count; row++)
        {
            var (first, second) = (DateSpellings.Part(year[row]), DateSpellings.Part(part[row]));
            joined.Add(
                part.Name.IsWeek ? Periods.Marked($"{first}-{second}", 'W')
                : part.Name.IsQuarter ? Periods.Marked($"{first}-{second}", 'Q')
                : $"{first}-{second}-{DateSpellings.Part(day?[row] ?? "1")}"
            );
        }

        return new(joined, [.. new[] { year, part, day }.OfType<RawColumn>()]);
    }
}
