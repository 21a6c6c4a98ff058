using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;
using static System.FormattableString;

namespace ServerlessForecast.Core.Quality;

/// <summary>
/// Finds counts that are implausible for their site and time. A rule on the raw counts would flag every launch at a
/// quiet ramp, and every night at a busy one.
/// </summary>
public sealed class Screening
{
    /// <summary>
    /// About one false flag in a thousand site-years if the fitted distribution held. Real tails are heavier.
    /// </summary>
    private const double Unlikely = 1e-7;

    private const int LeastRepeats = 5;

    private readonly Baseline baseline;
    private readonly CountSeries series;
    private readonly double dayDispersion;

    internal Screening(Baseline baseline)
    {
        (this.baseline, series) = (baseline, baseline.Series);

        // How much whole days vary. Empty days are left out, or a dead counter would make itself look normal.
        Tally[] days = [.. baseline.Days.Select(day => baseline.Sum(day, baseline.Mean)).Where(day => day.Counted > 0)];
        var excess = days.Select(day =>
            (Math.Pow(day.Counted - day.Expected, 2) - day.Expected) / (day.Expected * day.Expected)
        );
        dayDispersion = Math.Max(0.05, excess.Select(each => Math.Clamp(each, -1, 1)).Mean());
    }

    /// <summary>Every flag of a series, in order of time. Closed times are not judged.</summary>
    public static IReadOnlyList<Flag> Of(CountSeries series)
    {
        series = Disaggregation.OpenCounts(series);
        if (UnsuitableHistoryException.WhyNoDynamics(series) is null)
        {
            return new Screening(new Baseline(series)).All();
        }

        // Nothing can be fitted, but weeks of one value speak for themselves.
        var (summary, whole) = (series.Summary, new Stretch(0, series.Length));
        return
            summary.Variance > 0
            || !series.Grid.Interval.IsSubDaily
            || summary.Observed < 2 * series.Grid.Interval.Season
            ? []
            :
            [
                new Flag(
                    summary.Total == 0 ? FlagKind.DeadCounter : FlagKind.StuckValue,
                    whole,
                    Invariant($"Every count is {summary.Mean}.")
                ),
            ];
    }

    private IReadOnlyList<Flag> All() =>
        [
            .. DeadRuns()
                .Concat(StuckRuns())
                .Concat(Spikes())
                .Concat(LevelShifts.In(baseline))
                .OrderBy(flag => flag.Stretch.Start),
        ];

    /// <summary>Runs of zeros, which may go on through outages.</summary>
    internal IEnumerable<Flag> DeadRuns()
    {
        int[] observed = [.. Enumerable.Range(0, series.Length).Where(t => series[t] is not null)];
        var (window, wholeShape) = (14 * baseline.Day, observed.Sum(t => baseline.Shape[t]));
        foreach (
            var run in Stretch
                .Where(observed.Length, i => series[observed[i]] == 0)
                .Where(run => run.Length >= Math.Min(3, baseline.Day))
        )
        {
            // The level comes from the quieter side of the run, so a season that fades out is not a dead counter.
            double? Side(int from, int to) =>
                to - from < Math.Max(3, baseline.Day)
                    ? null
                    : baseline
                        .Sum(new Stretch(observed[from], observed[to - 1] + 1), t => baseline.Shape[t])
                        .Ratio(0.01, 0.01);
            var steps = observed[run.Start..run.End];
            if (
                steps.Sum(t => baseline.Shape[t]) < 1
                || new[]
                {
                    Side(Math.Max(0, run.Start - window), run.Start),
                    Side(run.End, Math.Min(observed.Length, run.End + window)),
                }.Min()
                    is not { } level
            )
            {
                continue;
            }

            var days = steps.GroupBy(t => t / baseline.Day, t => level * baseline.Shape[t]).ToList();
            // At the tail of a season the level may go on falling, so it vouches for a week only.
            var usual = series.Summary.Total / (wholeShape - steps.Sum(t => baseline.Shape[t]));
            var logChance = days.Take(level < usual / 4 ? 7 : days.Count)
                .Sum(day =>
                    CountLikelihood.LogProbability(
                        0,
                        day.Sum(),
                        dayDispersion
                            + (
                                baseline.Noise.Quadratic
                                * day.Sum(mean => mean * mean)
                                / Math.Pow(day.Sum(), 2)
                                * (baseline.Day > 1 ? 1 : 0)
                            )
                    )
                );
            if (logChance < Math.Log(Unlikely))
            {
                yield return new Flag(
                    FlagKind.DeadCounter,
                    new Stretch(steps[0], steps[^1] + 1),
                    Invariant(
                        $"{steps.Length} zeros in a row, where about {days.Sum(day => day.Sum()):0} in all were expected."
                    )
                );
            }
        }
    }

    private IEnumerable<Flag> StuckRuns() =>
        from run in Stretch.Split(series.Length, t => series[t])
        where run.Length >= LeastRepeats && series[run.Start] > 0
        let value = series[run.Start]!.Value
        where run.Steps().Skip(1).Sum(t => Math.Log(RepeatChance(t, value))) < 2 * Math.Log(Unlikely)
        select new Flag(FlagKind.StuckValue, run, Invariant($"The count is {value} for {run.Length} steps in a row."));

    /// <summary>Never below 1 in 200, or a few repeats of an unusual value would pass for a stuck counter.</summary>
    private double RepeatChance(int step, double value)
    {
        var expected = CountDistribution.FromMoments(baseline.Mean(step), baseline.Noise.Variance(baseline.Mean(step)));
        return Math.Max(0.005, expected.Cdf(value) - expected.Cdf(value - 1));
    }

    private IEnumerable<Flag> Spikes()
    {
        bool IsSpike(int t)
        {
            // One group at a quiet hour is no spike, so a count must stand out against the whole day's level too.
            var mean = baseline.Mean(t) + (baseline.Level[t] * series.Summary.Mean / 2);
            return series[t] is { } count
                && count > (3 * mean) + 10
                && 1
                    - CountDistribution
                        .FromMoments(mean, mean + (Math.Max(dayDispersion, baseline.Noise.Quadratic) * mean * mean))
                        .Cdf(count - 1)
                    < Unlikely;
        }

        return Stretch
            .Where(series.Length, IsSpike)
            .Select(run => new Flag(
                FlagKind.Spike,
                run,
                Invariant(
                    $"Counted {run.Steps().Sum(t => series[t])}, where about {run.Steps().Sum(baseline.Mean):0.#} were expected."
                )
            ));
    }
}
