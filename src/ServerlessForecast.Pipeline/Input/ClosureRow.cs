using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using ServerlessForecast.Core;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>A row of the file of closures: a <see cref="Closure"/> in a form that JSON holds.</summary>
/// <param name="Dates">The first and last dates of every year, in a leap year.</param>
/// <param name="Hours">When it starts and ends each day.</param>
internal sealed partial record ClosureRow(
    DateTime? Start,
    DateTime? End,
    DateOnly[]? Dates,
    IsoDayOfWeek[]? Days,
    TimeOnly[]? Hours
)
{
    private const int LeapYear = 2000;

    /// <summary>
    /// Reads a CSV file with any of site, start, end, days and hours. A date as the end includes that day.
    /// </summary>
    /// <returns>The closures of each site, with those of all sites under the empty name.</returns>
    /// <exception cref="RefusedFileException">The file is not such a CSV file.</exception>
    public static ILookup<string, ClosureRow> ReadFile(Stream content, DateTimeZone zone)
    {
        using var csv = new CsvRecords(content, "site,start,end,days,hours");
        string[] names = ["site", "start", "end", "days", "hours"];
        var columns = names.ToDictionary(name => name, name => csv.OptionalColumn(name));

        // A misspelt column would drop its condition, and so close far more than was meant.
        if (
            csv.Header.FirstOrDefault(head =>
                !columns.ContainsKey(head.ToLowerInvariant()) && Suggestion.For(head, names).Length > 0
            ) is
            { } slip
        )
        {
            throw csv.BadHeader($"The column {Quote(slip)} is not known.{Suggestion.For(slip, names)}");
        }

        if (names[1..].All(name => columns[name] is null))
        {
            throw csv.BadHeader("The header has none of the columns start, end, days and hours.");
        }

        string Cell(string[] fields, string name) => columns[name] is { } column ? fields[column] : "";
        return csv.Rows(mayBeEmpty: true)
            .ToLookup(
                row => Words.Name(Cell(row.Fields, "site")),
                row =>
                    Period(row.Line, Cell(row.Fields, "start"), Cell(row.Fields, "end"), zone) with
                    {
                        Days = Cell(row.Fields, "days") is { Length: > 0 } days ? Weekdays(row.Line, days) : null,
                        Hours = Cell(row.Fields, "hours") is { Length: > 0 } hours ? Clock(row.Line, hours) : null,
                    }
            );
    }

    public Closure ToClosure() =>
        new()
        {
            Start = Start is { } start ? LocalDateTime.FromDateTime(start) : null,
            End = End is { } end ? LocalDateTime.FromDateTime(end) : null,
            Dates = Dates is [var first, var last] ? (new(first.Month, first.Day), new(last.Month, last.Day)) : null,
            Days = Days,
            Hours = Hours is [var from, var until]
                ? (LocalTime.FromTimeOnly(from), LocalTime.FromTimeOnly(until))
                : null,
        };

    private static ClosureRow Period(int line, string start, string end, DateTimeZone zone)
    {
        if (MonthAndDay().IsMatch(start) || MonthAndDay().IsMatch(end))
        {
            DateOnly Yearly(string text) =>
                DateOnly.TryParseExact(
                    $"{LeapYear}-{text}",
                    "yyyy-M-d",
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.None,
                    out var date
                )
                    ? date
                    : throw new RefusedFileException(
                        line,
                        $"{Quote(text)} is not a month and a day.",
                        "For every year, write both the start and the end with the month first, like 11-01 and 03-31."
                    );
            return new ClosureRow(null, null, [Yearly(start), Yearly(end)], null, null);
        }

        DateTime? Local(string text, bool isEnd) =>
            text.Length == 0 ? null : CsvRecords.Moment(line, text, isEnd, zone).ToDateTimeUnspecified();
        var period = new ClosureRow(Local(start, isEnd: false), Local(end, isEnd: true), null, null, null);
        return period.End <= period.Start
            ? throw new RefusedFileException(
                line,
                "The closure does not end after it starts.",
                "Correct one of the two times."
            )
            : period;
    }

    private static IsoDayOfWeek[] Weekdays(int line, string text)
    {
        RefusedFileException Refusal() =>
            new(line, $"{Quote(text)} is not a list of weekdays.", "Write it like Mon, Sat-Sun or Mon Wed-Fri.");
        int Number(string name) =>
            Enumerable
                .Range(1, 7)
                .FirstOrDefault(day =>
                    name.Length > 1 && $"{(IsoDayOfWeek)day}".StartsWith(name, StringComparison.OrdinalIgnoreCase)
                )
                is > 0
                    and var number
                ? number
                : throw Refusal();
        return
        [
            .. Dash()
                .Replace(text, "-")
                .Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(part => Array.ConvertAll(part.Split('-'), Number))
                .DefaultIfEmpty([])
                .SelectMany(ends =>
                    ends.Length is 1 or 2
                        ? Enumerable.Range(ends[0] - 1, ((ends[^1] - ends[0] + 7) % 7) + 1)
                        : throw Refusal()
                )
                .Select(day => (IsoDayOfWeek)((day % 7) + 1)),
        ];
    }

    private static TimeOnly[] Clock(int line, string text)
    {
        TimeOnly? Time(string part) =>
            part is "24" or "24:00" ? TimeOnly.MinValue
            : TimeOnly.TryParseExact(
                part,
                ["H:mm", "%H"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var time
            )
                ? time
            : null;
        return Array.ConvertAll(Dash().Split(text), Time) is [{ } from, { } until]
            ? [from, until]
            : throw new RefusedFileException(
                line,
                $"{Quote(text)} is not a range of hours.",
                "Write it like 20:00-05:00."
            );
    }

    [GeneratedRegex(@"^\d\d?-\d\d?$")]
    private static partial Regex MonthAndDay();

    [GeneratedRegex(@"\s*[-–]\s*")]
    private static partial Regex Dash();
}
