using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Clusters;

/// <summary>The mean of a cluster's sites at each step, each site as a multiple of its own level.</summary>
/// <param name="Usual">What its usual week gives for each step; NaN at a time that none of them counts.</param>
/// <param name="Activity">What those that were counted came to, and what their usual weeks gave for them.</param>
internal sealed record ClusterSeries(string[] Sites, double[] Usual, Tally[] Activity)
{
    /// <summary>A site's level is that of its latest weeks of counts, so that growing sites do not take over.</summary>
    private const int LevelWeeks = 8;

    /// <summary>Clusters the sites that have two weeks of counts.</summary>
    /// <param name="sites">On one grid, and of one length.</param>
    public static ClusterSeries[] Of(IEnumerable<(string Site, CountSeries Counts)> sites)
    {
        Member[] members =
        [
            .. from site in sites
            let week = UsualWeek.Of(site.Counts)
            where week is { SamplingNoise: not null }
            select new Member(site.Site, site.Counts, week),
        ];
        var clusters = SiteClusters.Of([.. members.Select(member => member.Week)]);
        return
        [
            .. clusters.Weeks.Select(
                (week, k) => Mean([.. members.Where((_, i) => clusters.Sites[i].Cluster == k)], week)
            ),
        ];
    }

    /// <summary>Where some sites were counted they stand for the rest. It is NaN where none was.</summary>
    public double Counted(int step) =>
        Activity[step] is { Expected: > 0 } activity ? Usual[step] * activity.Counted / activity.Expected : double.NaN;

    private static ClusterSeries Mean(Member[] members, UsualWeek week)
    {
        // An offset on both sides keeps a count at a time that is usually empty.
        const double Offset = 0.01;
        var activity = new Tally[members[0].Counts.Length];
        foreach (var (_, series, own) in members)
        {
            var usual = AtEachStep(own, series);
            int[] counted =
            [
                .. Enumerable.Range(0, series.Length).Where(t => !double.IsNaN(series.Values[t] + usual[t])),
            ];
            double Level(IEnumerable<int> steps) =>
                steps.Sum(t => series.Values[t]) / steps.Sum(t => usual[t] + Offset);

            var level = Math.Max(Level(counted.TakeLast(LevelWeeks * series.Grid.Interval.Season)), Level(counted) / 2);
            Array.ForEach(counted, t => activity[t] += new Tally(series.Values[t] / level, usual[t] + Offset));
        }

        return new ClusterSeries(
            Array.ConvertAll(members, member => member.Site),
            Array.ConvertAll(AtEachStep(week, members[0].Counts), usual => usual + Offset),
            activity
        );
    }

    private static double[] AtEachStep(UsualWeek week, CountSeries series) =>
        Array.ConvertAll(series.Calendar.ToArray(), step =>
            week.Shape[step.Position * series.Grid.Interval.Minutes / week.StepMinutes] ?? double.NaN
        );

    private sealed record Member(string Site, CountSeries Counts, UsualWeek Week);
}
