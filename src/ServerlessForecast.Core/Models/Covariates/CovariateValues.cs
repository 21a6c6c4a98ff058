using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>The covariates of some whole days.</summary>
/// <param name="Columns">Each covariate's value at each step, with NaN for unknown.</param>
/// <param name="Days">The steps of each day. On grids of a day or more, each step counts as a day.</param>
internal sealed record CovariateValues(GridInterval Interval, double[][] Columns, Stretch[] Days, Slot[] Slots)
{
    /// <summary>A value that is missing for no more hours than this is the nearest known one.</summary>
    private const int ShortGap = 2;

    /// <summary>
    /// They run a day past the series, so that a step's features are the same wherever the series happens to end.
    /// </summary>
    /// <param name="covariates">How many to take. Any that the series lacks are unknown.</param>
    public static CovariateValues Of(CountSeries series, int covariates)
    {
        var interval = series.Grid.Interval;
        var longer = series.Extend(interval.IsSubDaily ? interval.ShortSeason : 0);
        double[] Column(int index)
        {
            var (values, covariate) = (new double[longer.Length], series.Covariates.ElementAtOrDefault(index));
            for (var t = 0; t < values.Length; t++)
            {
                values[t] = covariate?[t] ?? double.NaN;
            }

            return Bridged(values, (int)(ShortGap * interval.StepsPerDay / 24));
        }

        return new CovariateValues(
            interval,
            [.. Enumerable.Range(0, covariates).Select(Column)],
            longer.Days(),
            Slot.Of(longer.Calendar.Span, Slot.CycleOf(interval))
        );
    }

    /// <summary>Whether a covariate never changes within a day.</summary>
    public bool IsDaily(int covariate)
    {
        var values = Columns[covariate];
        return !Days.Any(day => day.Steps().Skip(1).Any(t => Math.Abs(values[t] - values[t - 1]) > 0));
    }

    /// <summary>The number of a day's steps at which a covariate is unknown.</summary>
    public int Unknown(int covariate, int day) =>
        Columns[covariate].AsSpan(Days[day].Start..Days[day].End).Count(double.NaN);

    /// <summary>
    /// How far each value lies from the earlier ones at that time of day, averaged with a half-life of two weeks. It is
    /// 0 for an unknown value, and on a grid of weeks or months, where that average cannot follow the seasons.
    /// </summary>
    public double[] Anomalies(double[] values)
    {
        const double Decay = 0.95;
        var (anomalies, recent) = (new double[values.Length], new (double Sum, double Weight)[Slot.CycleOf(Interval)]);
        for (var t = 0; t < values.Length && Interval.HasWeeklySeason; t++)
        {
            ref var usual = ref recent[Slots[t].Time];
            if (!double.IsNaN(values[t]))
            {
                anomalies[t] = usual.Weight > 0 ? values[t] - (usual.Sum / usual.Weight) : 0;
                usual = ((Decay * usual.Sum) + values[t], (Decay * usual.Weight) + 1);
            }
        }

        return anomalies;
    }

    /// <summary>A copy of some days, with the steps counted from the first of them.</summary>
    public CovariateValues Slice(Stretch days)
    {
        var (start, end) = (Days[days.Start].Start, Days[days.End - 1].End);
        return new CovariateValues(
            Interval,
            Array.ConvertAll(Columns, column => column[start..end]),
            Array.ConvertAll(Days[days.Start..days.End], day => new Stretch(day.Start - start, day.End - start)),
            Slots[start..end]
        );
    }

    private static double[] Bridged(double[] values, int longest)
    {
        for (int t = 0, last = -1; t < values.Length; t++)
        {
            if (!double.IsNaN(values[t]))
            {
                for (var gap = last + 1; last >= 0 && t - last <= longest + 1 && gap < t; gap++)
                {
                    values[gap] = values[2 * gap <= last + t ? last : t];
                }

                last = t;
            }
        }

        return values;
    }
}
