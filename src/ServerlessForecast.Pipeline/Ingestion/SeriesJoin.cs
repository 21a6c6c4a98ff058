using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// Joins a site's files on the finest grid that they have. A longer step becomes a known sum over it.
/// </summary>
internal static class SeriesJoin
{
    /// <summary>One or two rows do not establish a grid.</summary>
    public const int LeastRowsOfAGrid = 3;

    /// <param name="files">Oldest first.</param>
    /// <param name="wanted">
    /// The interval of the results, if the user has set one. Otherwise it is the files' longest.
    /// </param>
    public static SiteSeries Of(IReadOnlyList<SiteReadings> files, DateTimeZone zone, GridInterval? wanted)
    {
        files = WithSettledIntervals(files, zone);
        List<GridInterval> intervals = [.. GridInterval.All.Intersect(files.Select(file => file.Interval))];
        var (first, last) = (files.Min(file => file.Readings[0].Time), files.Max(file => file.Readings[^1].Time));
        var longest = GridInterval.All.LastOrDefault(
            each => intervals.TrueForAll(own => own.Divides(each)),
            intervals[0]
        );
        var common = GridInterval.All.First(each => intervals.TrueForAll(each.Divides));
        var finest = GridInterval.All.LastOrDefault(each =>
            common.Divides(each)
            && each.Divides(longest)
            && intervals.TrueForAll(own => own.Divides(each) || each.Divides(own))
            && TimeGrid.From(first, each, zone).FirstStepFrom(last) < Limits.Steps
        );
        if (finest is null)
        {
            return SiteSeries.Failed(
                $"Its files span more than {Limits.Steps} steps, up to {last}. Check their years."
            );
        }

        files = [.. files.Select(file => finest.Divides(file.Interval) ? file : Summed(file, finest, zone))];
        if (GridPlacement.Of(files, finest, zone) is not { } placement)
        {
            return SiteSeries.Failed($"Its rows do not all lie on the {finest} grid from {first}. Align its files.");
        }

        var overlay = new Overlay(placement);
        var (series, target) = (overlay.ToSeries(), wanted is not null && finest.Divides(wanted) ? wanted : longest);
        var remark = Notes.Join(
            target != finest && wanted is null
                ? $"Its counts are on different grids. They were filled at {finest}, and summed to {target}."
                : null,
            finest != common
                ? $"Steps of {common} would be too many, so those of {finest} that lack a part are outages."
                : null,
            placement.Moved > 0
                ? $"{placement.Moved} row(s) lie up to an hour off the grid, as after a clock change, and count in the nearest step."
                : null
        );
        Doubt?[] doubts =
        [
            overlay.Disagreements == 0
                ? null
                : new Doubt(
                    DoubtKind.FilesDisagree,
                    $"Its files disagree at {overlay.Disagreements} step(s), where the newer file was used.",
                    "If the older file is right, remove the newer one from incoming/."
                ),
            overlay.OverruledBlanks == 0
                ? null
                : new Doubt(
                    DoubtKind.FilesDisagree,
                    $"A newer file is blank at {overlay.OverruledBlanks} step(s), where an older file's counts were used.",
                    "If those counts are not real, list them with --outages, or remove the older file from incoming/."
                ),
            wanted is null || wanted == target
                ? null
                : new Doubt(
                    DoubtKind.Settings,
                    $"Its steps of {target} cannot be summed to {wanted}, and were kept.",
                    "Set an interval that holds whole steps of it, or none."
                ),
        ];
        return new SiteSeries(series, series.SumTo(GridOf(files, series.Grid, target)), remark)
        {
            Doubts = [.. doubts.OfType<Doubt>()],
        };
    }

    /// <summary>A file that establishes no grid joins the finest that there is.</summary>
    private static SiteReadings[] WithSettledIntervals(IReadOnlyList<SiteReadings> files, DateTimeZone zone)
    {
        static bool IsSettled(SiteReadings file) => file.Readings.Count >= LeastRowsOfAGrid;
        var finest = GridInterval.All.Intersect(files.Where(IsSettled).Select(file => file.Interval)).LastOrDefault()
            ?? GridInference.Interval(
                files.SelectMany(file => file.Readings).Select(reading => reading.Time.InZone(zone).LocalDateTime)
            );
        return [.. files.Select(file => IsSettled(file) ? file : file with { Interval = finest })];
    }

    /// <summary>Longer steps start where those of a file do, such as weeks on Sunday.</summary>
    private static TimeGrid GridOf(IReadOnlyList<SiteReadings> files, TimeGrid finest, GridInterval interval)
    {
        if (
            interval == finest.Interval
            || files.Where(file => file.Interval == interval).Min(file => (Instant?)file.Readings[0].Time)
                is not { } start
        )
        {
            return finest.Coarsened(interval);
        }

        var grid = TimeGrid.From(start, interval, finest.Zone);
        return grid.StartingAt(grid.FirstStepFrom(finest.InstantAt(0) + Duration.FromSeconds(1)) - 1);
    }

    private static SiteReadings Summed(SiteReadings file, GridInterval interval, DateTimeZone zone)
    {
        var parts = interval.Minutes / file.Interval.Minutes;
        double? Sum(List<Reading> same) =>
            file.IsCumulative ? same[^1].Count
            : same.TrueForAll(each => each.Count is not null) && (file.AbsentIsZero || same.Count == parts)
                ? same.Sum(each => each.Count)
            : null;
        return file with
        {
            Interval = interval,
            Readings =
            [
                .. file.Readings.GroupBy(
                    reading => TimeGrid.Holding(reading.Time, interval, zone).InstantAt(0),
                    (start, same) => new Reading(start, Sum([.. same]))
                ),
            ],
        };
    }
}
