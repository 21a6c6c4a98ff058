using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Turns one site's rows, as written, into instants on a grid.</summary>
internal static class SiteTimeline
{
    /// <param name="knownZone">The zone of the timestamps that have no offset, if one was set.</param>
    /// <returns>The readings of each interval that the rows have.</returns>
    /// <exception cref="RefusedFileException">The rows do not make a regular series.</exception>
    public static IEnumerable<SiteReadings> Resolve(WrittenSeries written, DateTimeZone? knownZone, ReadingNotes notes)
    {
        var rows = Normalise(written.Rows, notes, written.Site);
        return rows.Zip(RowIntervals.Of(written, rows, knownZone ?? DateTimeZone.Utc, notes))
            .GroupBy(
                each => each.Second,
                each => each.First,
                (interval, same) => Resolve(written, [.. same], interval, knownZone, notes)
            );
    }

    /// <summary>A mistyped date usually shows as a row out of order.</summary>
    public static void WarnOfDisorder(WrittenSeries written, ReadingNotes notes)
    {
        var rows = written.Rows;
        var direction = rows[0].Time > rows[^1].Time ? -1 : 1;
        bool IsBackwards(int i) =>
            direction * rows[i].Time.CompareTo(rows[i - 1].Time) < 0
            && !MayBeAClockChange(rows[i].Time)
            && rows[i].Line != rows[i - 1].Line;
        if (
            written.Kind is RowKind.Step or RowKind.Part
            && Enumerable.Range(1, rows.Count - 1).FirstOrDefault(IsBackwards) is > 0 and var first
        )
        {
            notes.WarnAt(
                written.Site,
                $"Rows are out of order, first at line {rows[first].Line}. They were sorted.",
                "Check their dates."
            );
        }
    }

    private static SiteReadings Resolve(
        WrittenSeries written,
        WrittenRow[] rows,
        GridInterval interval,
        DateTimeZone? knownZone,
        ReadingNotes notes
    )
    {
        var (site, zone) = (written.Site, knownZone ?? DateTimeZone.Utc);
        RefuseIfTooLong(site, rows, interval);
        var followsLocalClock = new TimeGrid(rows[0].Time, interval, zone).FollowsLocalClock;
        var (byInstant, repeats) = (new Dictionary<Instant, WrittenRow>(), new List<(Instant Time, WrittenRow Row)>());
        foreach (var row in rows)
        {
            if (InstantOf(row, followsLocalClock, zone, byInstant) is { } instant && !byInstant.TryAdd(instant, row))
            {
                repeats.Add((instant, row));
            }
        }

        // Where rows repeat at other times too, a repeat on the night of a clock change is just another of them.
        bool IsClockChange(WrittenRow row) =>
            knownZone is null && row.Offset is null && !interval.FollowsLocalClock && MayBeAClockChange(row.Time);
        var sumsRepeats =
            repeats.All(each => IsClockChange(each.Row))
            && repeats.DistinctBy(each => each.Time).Count() == repeats.Count;
        foreach (var (instant, row) in repeats)
        {
            var earlier = byInstant[instant];
            var areBoth = earlier.Count is not null && row.Count is not null;
            var isSummed =
                areBoth
                && (
                    written.Kind == RowKind.Part || (IsClockChange(row) && (sumsRepeats || earlier.Count != row.Count))
                );
            if (areBoth && !isSummed && earlier.Count != row.Count)
            {
                throw new RefusedFileException(
                    Math.Max(row.Line, earlier.Line),
                    $"Line {Math.Min(row.Line, earlier.Line)} gives {Quote(site)} another count for {row.When}.",
                    "Correct one of the rows. If they are different sites, name the columns that say so with "
                        + $"siteColumns; if they are to be added, set {OptionText.To("repeats", RepeatKind.Add)}; if "
                        + $"each row is one event, set {OptionText.To("layout", Layout.Events)}."
                );
            }

            byInstant[instant] = earlier with
            {
                Count = isSummed ? earlier.Count + row.Count : earlier.Count ?? row.Count,
            };
            if (areBoth && written.Kind == RowKind.Part)
            {
                notes.Assumptions.Add("Rows for one step were added.");
            }
            else if (areBoth)
            {
                var (detail, remedy) = isSummed
                    ? (
                        $"An hour of {row.When[..10]} comes twice, as when clocks go back, and its counts were added.",
                        "Set timezone to keep them apart."
                    )
                    : (
                        "Rows that repeat exactly were counted once.",
                        "If they are different sites, set siteColumns; if they are to be added, set "
                            + $"{OptionText.To("repeats", RepeatKind.Add)}."
                    );
                notes.WarnAt(site, detail, remedy);
            }
        }

        if (written.AreEnds)
        {
            notes.WarnAt(
                site,
                "Each time is taken as the end of its step.",
                $"If not, set {OptionText.To("stamps", StampPosition.Start)}."
            );
        }

        Instant Start(Instant time) => written.AreEnds ? TimeGrid.From(time, interval, zone).InstantAt(-1) : time;
        return new SiteReadings(
            site,
            interval,
            [.. byInstant.OrderBy(each => each.Key).Select(each => new Reading(Start(each.Key), each.Value.Count))]
        );
    }

    /// <summary>The small hours of a Sunday in spring or autumn, when nearly all zones change.</summary>
    private static bool MayBeAClockChange(LocalDateTime time) =>
        time is { DayOfWeek: IsoDayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11, Hour: <= 3 };

    private static WrittenRow[] Normalise(List<WrittenRow> written, ReadingNotes notes, string site)
    {
        // Which of a repeated hour's rows came first depends on the direction of the file.
        var rows = written[0].Time > written[^1].Time ? Enumerable.Reverse(written) : written;

        // Whole days are dates. Their offsets, which change with the season, would move them off any daily grid.
        if (written.Count > 1 && written.All(row => row.Time.TimeOfDay == LocalTime.Midnight))
        {
            rows = rows.Select(row => row with { Offset = null });
            if (written.All(row => row.Time.PlusDays(1).Day == 1))
            {
                notes.WarnAt(
                    site,
                    "Dates at the end of a month stand for that month.",
                    "To settle it, date each month by its first day."
                );
                rows = rows.Select(row => row with { Time = row.Time.With(DateAdjusters.StartOfMonth) });
            }
        }

        return
        [
            .. rows.Select(row => row.Time.Second == 0 ? row : row with { Time = GridInference.NearMinute(row.Time) }),
        ];
    }

    /// <summary>Null for a row that only pads the hour that the clocks skipped.</summary>
    private static Instant? InstantOf(
        WrittenRow row,
        bool followsLocalClock,
        DateTimeZone zone,
        Dictionary<Instant, WrittenRow> seen
    )
    {
        if (row.Offset is { } offset)
        {
            return row.Time.WithOffset(offset).ToInstant();
        }

        if (followsLocalClock)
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
                $"{row.When} has a count, but the clocks of {zone.Id} skipped that time.",
                "If the counter ignores daylight saving, set a fixed zone such as Etc/GMT-8, which is UTC+8."
            )
            : null;
    }

    public static void RefuseIfTooLong(string site, IReadOnlyList<WrittenRow> rows, GridInterval interval)
    {
        var (first, last) = (rows.MinBy(row => row.Time), rows.MaxBy(row => row.Time));
        if (interval.StepsBetween(first.Time, last.Time) >= Limits.Steps)
        {
            var middle = rows[rows.Count / 2].Time;
            var far =
                interval.StepsBetween(first.Time, middle) > interval.StepsBetween(middle, last.Time) ? first : last;
            throw new RefusedFileException(
                far.Line,
                $"With {far.When}, {Quote(site)} spans more than {Limits.Steps} steps of {interval}.",
                "Correct the year, or sum the counts to a longer interval."
            );
        }
    }
}
