using System.Globalization;
using NodaTime;
using ServerlessForecast.Core.Series;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Turns one site's rows, as written, into instants on a grid.</summary>
internal static class SiteTimeline
{
    /// <param name="zone">The zone of the timestamps that have no offset; UTC if none was set.</param>
    /// <exception cref="RefusedFileException">The rows do not make one regular series.</exception>
    public static SiteReadings Resolve(string site, IReadOnlyList<WrittenRow> written, DateTimeZone zone)
    {
        var notes = new List<string>();
        var rows = Normalise(written, notes, site);
        LocalDateTime[] local =
        [
            .. rows.Select(row =>
                row.Offset is { } offset ? row.Time.WithOffset(offset).InZone(zone).LocalDateTime : row.Time
            ),
        ];
        var interval = GridInference.Interval(local);
        if (GridInference.FirstStray(local, interval) is >= 0 and var stray)
        {
            throw new RefusedFileException(
                rows[stray].Line,
                $"{Show(rows[stray])} is off the {interval} grid of the other rows of {Quote(site)}.",
                "Give the start of each step, with one row for a step."
            );
        }

        var byInstant = new Dictionary<Instant, WrittenRow>();
        var repeats = 0;
        foreach (var row in rows)
        {
            if (InstantOf(row, interval, zone, byInstant) is not { } instant || byInstant.TryAdd(instant, row))
            {
                continue;
            }

            var earlier = byInstant[instant];
            if (earlier.Count is { } first && row.Count is { } second && first != second)
            {
                throw new RefusedFileException(
                    Math.Max(row.Line, earlier.Line),
                    $"Line {Math.Min(row.Line, earlier.Line)} gives {Quote(site)} another count for {Show(row)}.",
                    "Remove one of the rows or, if the clocks went back then, set the time zone."
                );
            }

            byInstant[instant] = earlier.Count is null ? row : earlier;
            repeats++;
        }

        if (repeats > 0)
        {
            notes.Add($"{Quote(site)}: {repeats} repeated row(s) counted once.");
        }

        RefuseIfTooLong(site, rows, interval);
        return new SiteReadings(
            site,
            interval,
            [.. byInstant.OrderBy(each => each.Key).Select(each => new Reading(each.Key, each.Value.Count))],
            notes
        );
    }

    private static WrittenRow[] Normalise(IReadOnlyList<WrittenRow> written, List<string> notes, string site)
    {
        // Which of a repeated hour's rows came first depends on the direction of the file.
        var rows = written[0].Time > written[^1].Time ? written.Reverse() : written;

        // Whole days are dates. Their offsets, which change with the season, would move them off any daily grid.
        if (written.Count > 1 && written.All(row => row.Time.TimeOfDay == LocalTime.Midnight))
        {
            rows = rows.Select(row => row with { Offset = null });
            if (written.All(row => row.Time.PlusDays(1).Day == 1))
            {
                notes.Add($"{Quote(site)}: dates at the end of a month stand for that month.");
                rows = rows.Select(row => row with { Time = row.Time.With(DateAdjusters.StartOfMonth) });
            }
        }

        return [.. rows];
    }

    /// <summary>Null for a row that only pads the hour that the clocks skipped.</summary>
    private static Instant? InstantOf(
        WrittenRow row,
        GridInterval interval,
        DateTimeZone zone,
        Dictionary<Instant, WrittenRow> seen
    )
    {
        if (row.Offset is { } offset)
        {
            return row.Time.WithOffset(offset).ToInstant();
        }

        if (interval.FollowsLocalClock)
        {
            return zone.AtLeniently(row.Time).ToInstant();
        }

        var mapping = zone.MapLocal(row.Time);
        if (mapping.Count > 0)
        {
            var first = mapping.First().ToInstant();
            return seen.ContainsKey(first) ? mapping.Last().ToInstant() : first;
        }

        return row.Count > 0
            ? throw new RefusedFileException(
                row.Line,
                $"{Show(row)} has a count, but the clocks of {zone.Id} skipped that time.",
                "If the counter ignores daylight saving, set a fixed zone such as Etc/GMT-8, which is UTC+8."
            )
            : null;
    }

    private static void RefuseIfTooLong(string site, WrittenRow[] rows, GridInterval interval)
    {
        var (first, last) = (rows.MinBy(row => row.Time), rows.MaxBy(row => row.Time));
        if (interval.StepsBetween(first.Time, last.Time) >= GridInference.MaxSteps)
        {
            var middle = rows[rows.Length / 2].Time;
            var far =
                interval.StepsBetween(first.Time, middle) > interval.StepsBetween(middle, last.Time) ? first : last;
            throw new RefusedFileException(
                far.Line,
                $"With {Show(far)}, {Quote(site)} spans more than {GridInference.MaxSteps} steps of {interval}.",
                "Correct the year, or sum the counts to a longer interval."
            );
        }
    }

    private static string Show(WrittenRow row) =>
        row.Time.ToString("uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
