using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using ServerlessForecast.Core;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>Reads a file with any of site, start, end, days and hours. A date as the end includes that day.</summary>
internal static partial class ClosureFile
{
    private const int LeapYear = 2000;

    private static readonly string[] Names = ["site", "start", "end", "days", "hours"];
    private static readonly Heading Days = Heading.Of(
        ["days"],
        "days day weekday weekdays wochentag wochentage tage jours dias",
        "of the week closed closure"
    );
    private static readonly Heading Hours = Heading.Of(
        ["hours"],
        "hours times time uhrzeit zeiten heures horas",
        "of the day closed closure"
    );

    /// <returns>The closures of each site, with those of all sites under the empty name.</returns>
    /// <exception cref="RefusedFileException">The file is not such a table.</exception>
    public static ILookup<string, ClosureRow> Read(AuxiliaryFile file) =>
        file.Read(string.Join(',', Names), [.. RowPeriods.Headings, Days, Hours], Read)
            .ToLookup(row => row.Site, row => row.Closure);

    private static IEnumerable<(string Site, ClosureRow Closure)> Read(AuxiliaryTable table)
    {
        var (sites, periods, days, hours) = (
            RowSites.Of(table),
            RowPeriods.Of(table),
            table.Column(Days),
            table.Column(Hours)
        );
        RawColumn[] keys = [.. periods.Columns, .. new[] { days, hours }.OfType<RawColumn>()];

        // A misspelt column would drop its condition, and so close far more than was meant.
        foreach (var slip in table.Raw.Columns.Except([.. keys, .. sites.Columns]).Select(column => column.Name.Text))
        {
            if (!Heading.Site.IsName(slip) && Suggestion.For(slip, Names) is { Length: > 0 } suggestion)
            {
                throw table.BadHeader($"The column {Quote(slip)} is not known.{suggestion}");
            }
        }

        if (keys.Length == 0)
        {
            throw table.BadHeader("The header has none of the columns start, end, days and hours.");
        }

        UnusedColumns.Query(table, sites, periods, keys, text => days is null && Weekdays(text) is not null);
        static string Cell(RawColumn? column, int row) =>
            column is null || Bound.IsBlank(column[row]) ? "" : Words.Name(column[row]);

        // A site alone is closed at all times.
        bool IsData(int row) =>
            periods.HasDate(row)
            || Yearly(Cell(periods.Start?.Date, row)) is not null
            || Weekdays(Cell(days, row)) is not null
            || Clock.Range(Cell(hours, row)) is not null
            || (
                table.Raw.Widths[row] > 1
                && keys.All(key => key[row].Length == 0)
                && sites.Columns.Any(site => Cell(site, row).Length > 0 && !Remarks.IsMarked(site[row]))
            );
        foreach (var row in table.Rows(keys, IsData))
        {
            var (weekdays, times) = (Cell(days, row), Cell(hours, row));
            if (keys.Concat(sites.Columns).All(column => Cell(column, row).Length == 0))
            {
                throw table.Refusal(
                    row,
                    "The row names no site and no time, so it would close everything.",
                    "Fill it in, or remove it."
                );
            }

            yield return (
                sites.At(row),
                Period(table, periods, row) with
                {
                    Days =
                        weekdays.Length == 0
                            ? null
                            : Weekdays(weekdays)
                                ?? throw table.Refusal(
                                    row,
                                    $"{Quote(weekdays)} is not a list of weekdays.",
                                    "Write it like Mon, Sat-Sun or Mon Wed-Fri."
                                ),
                    Hours =
                        times.Length == 0
                            ? null
                            : Times(times)
                                ?? throw table.Refusal(
                                    row,
                                    $"{Quote(times)} is not a range of hours.",
                                    "Write it like 20:00-05:00."
                                ),
                }
            );
        }
    }

    private static ClosureRow Period(AuxiliaryTable table, RowPeriods periods, int row)
    {
        string[] texts = [periods.Start?.Date[row] ?? "", periods.End?.Date[row] ?? ""];
        if (texts.Any(text => MonthAndDay().IsMatch(text) || Yearly(text) is not null))
        {
            DateOnly Read(string text) =>
                Yearly(text)
                ?? throw table.Refusal(
                    row,
                    $"{Quote(text)} is not a month and a day.",
                    "For every year, write both the start and the end with the month first, like 11-01 and 03-31."
                );
            return new[] { periods.Start?.Time, periods.End?.Time }.All(time =>
                time is null || Bound.IsBlank(time[row])
            )
                ? new ClosureRow(null, null, Array.ConvertAll(texts, Read), null, null)
                : throw table.Refusal(
                    row,
                    "A closure of every year has whole days.",
                    "Remove its times, or give them as hours."
                );
        }

        var (start, end) = periods.At(row);
        DateTime? Local(ZonedDateTime? time) => time?.WithZone(table.File.Zone).ToDateTimeUnspecified();
        return Local(end) <= Local(start)
            ? throw table.Refusal(row, "The closure does not end after it starts.", "Correct one of the two times.")
            : new ClosureRow(Local(start), Local(end), null, null, null);
    }

    /// <summary>A date of every year: 11-01, or 1 Nov as a spreadsheet rewrites it.</summary>
    private static DateOnly? Yearly(string text)
    {
        var written = Words.Of(text) switch
        {
            [var day, var name] when MonthNames.Find(name) is { } month => $"{month}-{day}",
            [var name, var day] when MonthNames.Find(name) is { } month => $"{month}-{day}",
            _ => text,
        };
        return DateOnly.TryParseExact(
            $"{LeapYear}-{written}",
            "yyyy-M-d",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        )
            ? date
            : null;
    }

    private static IsoDayOfWeek[]? Weekdays(string text)
    {
        static int Number(string name) =>
            Enumerable
                .Range(1, 7)
                .FirstOrDefault(day =>
                    name.Length > 1 && $"{(IsoDayOfWeek)day}s".StartsWith(name, StringComparison.OrdinalIgnoreCase)
                );
        int[][] ranges =
        [
            .. Between()
                .Split(Dash().Replace(text, "-"))
                .Where(part => part.Length > 0)
                .Select(part => Array.ConvertAll(part.Split('-'), name => Number(name.TrimEnd('.')))),
        ];
        return ranges.Length == 0 || ranges.Any(ends => ends.Length > 2 || ends.Contains(0))
            ? null
            :
            [
                .. ranges
                    .SelectMany(ends => Enumerable.Range(ends[0] - 1, ((ends[^1] - ends[0] + 7) % 7) + 1))
                    .Select(day => (IsoDayOfWeek)((day % 7) + 1)),
            ];
    }

    private static TimeOnly[]? Times(string text)
    {
        static TimeOnly At(int seconds) => TimeOnly.MinValue.Add(TimeSpan.FromSeconds(seconds));
        return Clock.Range(text) is var (from, until) ? [At(from), At(until)] : null;
    }

    [GeneratedRegex(@"^\d\d?-\d\d?$")]
    private static partial Regex MonthAndDay();

    [GeneratedRegex(@"\s*[-–—]\s*|\s+to\s+")]
    private static partial Regex Dash();

    [GeneratedRegex(@"\band\b|[\s,;/&]")]
    private static partial Regex Between();
}
