using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using static System.FormattableString;

namespace ServerlessForecast.Core.Quality;

/// <summary>
/// Finds counts that are implausible for their site and time. A rule on the raw counts would flag every launch at a
/// quiet ramp, and every night at a busy one.
/// </summary>
/// <remarks>The thresholds are judgements, not fitted to data.</remarks>
public sealed class Screening
{
    /// <summary>Shorter runs of one small count are common.</summary>
    private const int LeastRepeats = 5;

    /// <summary>With less, a few repeats of an unusual value would pass for a stuck counter.</summary>
    private const double LeastRepeatChance = 0.005;

    // However unlikely, a spike must be large enough to matter: so many times its mean, and so many events more.
    private const double LeastSpikeFactor = 3;
    private const double LeastSpikeExcess = 10;

    private readonly SeasonalDecomposition decomposition;
    private readonly CountSeries series;
    private readonly double dayDispersion;

    private Screening(SeasonalDecomposition decomposition)
    {
        (this.decomposition, series) = (decomposition, decomposition.Series);
        dayDispersion = decomposition.DayDispersion();
    }

    /// <summary>Every flag of a series, in order of time. Closed times are not judged.</summary>
    public static IReadOnlyList<Flag> Of(CountSeries series)
    {
        series = Disaggregation.OpenCounts(series);
        if (UnsuitableHistoryException.WhyNoDynamics(series) is null)
        {
            return new Screening(new SeasonalDecomposition(series)).All();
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
                .Concat(LevelShifts.In(decomposition))
                .OrderBy(flag => flag.Stretch.Start),
        ];

    private IEnumerable<Flag> DeadRuns() =>
        DeadRun
            .In(decomposition)
            .Select(run => new Flag(
                FlagKind.DeadCounter,
                run.Stretch,
                Invariant($"{run.Zeros} zeros in a row, where about {run.Expected:0} in all were expected.")
            ));

    private IEnumerable<Flag> StuckRuns() =>
        from run in Stretch.Split(series.Length, t => series[t])
        where run.Length >= LeastRepeats && series[run.Start] > 0
        let value = series[run.Start]!.Value
        where
            run.Steps().Skip(1).Sum(t => Math.Log(RepeatChance(t, value)))
            < 2 * Math.Log(SeasonalDecomposition.Significance)
        select new Flag(FlagKind.StuckValue, run, Invariant($"The count is {value} for {run.Length} steps in a row."));

    private double RepeatChance(int step, double value)
    {
        var expected = CountDistribution.FromMoments(
            decomposition.Mean(step),
            decomposition.Noise.Variance(decomposition.Mean(step))
        );
        return Math.Max(LeastRepeatChance, expected.Cdf(value) - expected.Cdf(value - 1));
    }

    private IEnumerable<Flag> Spikes()
    {
        bool IsSpike(int t)
        {
            // One group at a quiet hour is no spike, so a count must stand out against the whole day's level too.
            var mean = decomposition.Mean(t) + (decomposition.Level[t] * series.Summary.Mean / 2);
            return series[t] is { } count
                && count > (LeastSpikeFactor * mean) + LeastSpikeExcess
                && 1
                    - CountDistribution
                        .FromMoments(
                            mean,
                            mean + (Math.Max(dayDispersion, decomposition.Noise.Quadratic) * mean * mean)
                        )
                        .Cdf(count - 1)
                    < SeasonalDecomposition.Significance;
        }

        return Stretch
            .Where(series.Length, IsSpike)
            .Select(run => new Flag(
                FlagKind.Spike,
                run,
                Invariant(
                    $"Counted {run.Steps().Sum(t => series[t])}, where about {run.Steps().Sum(decomposition.Mean):0.#} were expected."
                )
            ));
    }
}
