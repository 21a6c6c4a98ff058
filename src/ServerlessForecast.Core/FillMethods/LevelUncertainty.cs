using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Widens the draws of a method that takes its means as known, by how uncertain the site's level is on each day.
/// Without it the errors of a long gap would cancel, and a year from five days would look precise.
/// </summary>
internal sealed class LevelUncertainty(IFillMethod method) : IFillMethod
{
    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        var fills = method.Fill(series, gaps, draws, random);
        var (days, interval) = (series.Days(), series.Grid.Interval);
        var level = new DailyLevel(
            Evidence(series, days),
            1,
            [.. days.Select(_ => 1.0)],
            new LevelModel(interval, days.Length)
        );
        return Scale(fills, days, Centred(level.Draws(draws, random)), series.Summary.IsWhole, random);
    }

    /// <summary>The method's means stand, so each day's factors are scaled to average 1.</summary>
    private static double[][] Centred(double[][] levels)
    {
        for (var d = 0; d < levels[0].Length; d++)
        {
            var mean = levels.Average(draw => draw[d]);
            Array.ForEach(levels, draw => draw[d] /= mean);
        }

        return levels;
    }

    /// <summary>
    /// Each day against the average at its times of day, so that a day seen only by night is not a quiet one.
    /// </summary>
    private static DayEvidence[] Evidence(CountSeries series, Stretch[] days)
    {
        var (rate, cycle) = (
            MeanFill.Rate(series),
            series.Grid.Interval.IsSubDaily ? series.Grid.Interval.ShortSeason : 1
        );
        var calendar = series.Calendar;
        int Time(int step) => calendar.Span[step].Position % cycle;
        var times = new Tally[cycle];
        for (var t = 0; t < series.Length; t++)
        {
            times[Time(t)] += series[t] is { } count ? new Tally(count, 1) : default;
        }

        Tally At(int step) =>
            series[step] is { } count
                ? new Tally(series.Summary.Total > 0 ? count : rate, times[Time(step)].Ratio(rate, 1))
                : default;
        return Array.ConvertAll(days, day => new DayEvidence(Tally.Sum(day.Steps().Select(At)), 0, 0));
    }

    private static IEnumerable<StepFill> Scale(
        IEnumerable<StepFill> fills,
        Stretch[] days,
        double[][] levels,
        bool isWhole,
        Random random
    )
    {
        var d = 0;
        foreach (var fill in fills)
        {
            while (days[d].End <= fill.Step)
            {
                d++;
            }

            for (var i = 0; i < levels.Length; i++)
            {
                // Rounding up with the chance of the fraction keeps the mean.
                var scaled = fill.Draws[i] * levels[i][d];
                fill.Draws[i] = isWhole && scaled > 0 ? Math.Floor(scaled + random.NextDouble()) : scaled;
            }

            yield return fill;
        }
    }
}
