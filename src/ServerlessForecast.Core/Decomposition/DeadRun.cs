using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>A run of zeros that is too long for chance, under a negative binomial for each day.</summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
/// <param name="Expected">The total that its counted steps would usually have.</param>
internal sealed record DeadRun(Stretch Stretch, int Zeros, double Expected)
{
    /// <summary>The counts on each side that give the level: two of each weekday.</summary>
    private const int WindowDays = 14;

    /// <summary>Fewer steps make no run within a day, and give no level beside one.</summary>
    private const int LeastSteps = 3;

    /// <summary>The mean and strength of a prior that only keeps the level of an empty side above zero.</summary>
    private const double LevelPrior = 0.01;

    /// <summary>A level this many times below the usual is the tail of a season.</summary>
    private const double OffSeasonFactor = 4;

    /// <summary>A run may go on through outages.</summary>
    public static IEnumerable<DeadRun> In(SeasonalDecomposition decomposition)
    {
        var (series, dayDispersion) = (decomposition.Series, decomposition.DayDispersion());
        int[] observed = [.. Enumerable.Range(0, series.Length).Where(t => series[t] is not null)];
        var (window, wholeShape) = (WindowDays * decomposition.Day, observed.Sum(t => decomposition.Shape[t]));
        foreach (
            var run in Stretch
                .Where(observed.Length, i => series[observed[i]] == 0)
                .Where(run => run.Length >= Math.Min(LeastSteps, decomposition.Day))
        )
        {
            // The level comes from the quieter side of the run, so a season that fades out is not a dead counter.
            double? Side(int from, int to) =>
                to - from < Math.Max(LeastSteps, decomposition.Day)
                    ? null
                    : decomposition
                        .Sum(new Stretch(observed[from], observed[to - 1] + 1), t => decomposition.Shape[t])
                        .Ratio(LevelPrior, LevelPrior);
            var steps = observed[run.Start..run.End];
            if (
                steps.Sum(t => decomposition.Shape[t]) < 1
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

            var days = steps.GroupBy(t => t / decomposition.Day, t => level * decomposition.Shape[t]).ToList();
            // At the tail of a season the level may go on falling, so it vouches for a week only.
            var usual = series.Summary.Total / (wholeShape - steps.Sum(t => decomposition.Shape[t]));
            var logChance = days.Take(level < usual / OffSeasonFactor ? 7 : days.Count)
                .Sum(day =>
                    CountLikelihood.LogProbability(
                        0,
                        day.Sum(),
                        dayDispersion
                            + (
                                decomposition.Noise.Quadratic
                                * day.Sum(mean => mean * mean)
                                / Math.Pow(day.Sum(), 2)
                                * (decomposition.Day > 1 ? 1 : 0)
                            )
                    )
                );
            if (logChance < Math.Log(SeasonalDecomposition.Significance))
            {
                yield return new DeadRun(
                    new Stretch(steps[0], steps[^1] + 1),
                    steps.Length,
                    days.Sum(day => day.Sum())
                );
            }
        }
    }
}
