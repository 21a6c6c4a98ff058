using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Clustering;

/// <summary>A site's mean count at each time of the local week, as a multiple of its overall mean.</summary>
/// <param name="StepMinutes">An hour, or the grid's step if that is longer.</param>
/// <param name="Shape">From Monday at midnight; null at a time that the site never counted.</param>
/// <param name="SamplingNoise">
/// The part of any divergence from it that is chance. Null with under two weeks of counts, which cannot tell.
/// </param>
public sealed record UsualWeek(int StepMinutes, IReadOnlyList<double?> Shape, double? SamplingNoise)
{
    /// <summary>Whole weeks, so that each season of the year counts once.</summary>
    private const int MostWeeks = 52;

    /// <summary>Fewer show too little of a week to compare.</summary>
    private const int LeastDays = 3;

    /// <summary>
    /// Counts are winsorised at this multiple of their time's upper decile, so that a festival shapes nothing.
    /// </summary>
    private const double MostMultiple = 3;

    /// <summary>In events, the weight of the shape that all working days share, and that both days off share.</summary>
    private const double Shrinkage = 5;

    /// <summary>
    /// Two halves differ by four times the sampling variance of their mean. Roots of sparse counts show less than that.
    /// </summary>
    private const double HalvesPerWhole = 3;

    private GridInterval Interval => GridInterval.All.First(interval => interval.Minutes == StepMinutes);

    /// <summary>From the last year of a series, without its holidays. A closed time is zero.</summary>
    /// <returns>Null on a grid of weeks or months, with under three days of counts, or with zeros alone.</returns>
    public static UsualWeek? Of(CountSeries series)
    {
        var interval = series.Grid.Interval;
        if (!interval.HasWeeklySeason || series.Summary.Observed < LeastDays * interval.StepsPerDay)
        {
            return null;
        }

        var step = interval.Minutes < GridInterval.Hour.Minutes ? GridInterval.Hour : interval;
        var counted = series.ObservedSpan()!.Value;
        var span = counted with { Start = Math.Max(counted.Start, counted.End - (MostWeeks * interval.Season)) };
        var halves = Halves(series, span, step);
        var whole = Shrunk([.. halves[0].Zip(halves[1], (odd, even) => odd + even)]);
        return whole.Any(mean => mean > 0)
            ? new UsualWeek(
                step.Minutes,
                Normalised(whole),
                span.Length >= 2 * interval.Season
                    ? ShapeDivergence.Of(Shrunk(halves[0]), Shrunk(halves[1]), step) / HalvesPerWhole
                    : null
            )
            : null;
    }

    /// <summary>
    /// The Soft-DTW divergence for each step that both weeks have, less their sampling noise. It is 0 for one shape,
    /// and about 1 for opposite ones or for weeks with different steps.
    /// </summary>
    public double Divergence(UsualWeek other) =>
        StepMinutes == other.StepMinutes && ShapeDivergence.Of(Values(), other.Values(), Interval) is { } divergence
            ? Math.Max(0, divergence - (SamplingNoise ?? 0) - (other.SamplingNoise ?? 0))
            : ShapeDivergence.Unrelated;

    /// <summary>The mean of weeks with equal steps.</summary>
    internal static UsualWeek Average(IReadOnlyList<UsualWeek> weeks) =>
        new(
            weeks[0].StepMinutes,
            Normalised([.. weeks[0].Shape.Select((_, time) => weeks.Average(week => week.Shape[time]) ?? double.NaN)]),
            0
        );

    /// <summary>For the odd weeks and for the even ones, each time's total and its number of steps.</summary>
    private static Tally[][] Halves(CountSeries series, Stretch span, GridInterval step)
    {
        var interval = series.Grid.Interval;
        var calendar = series.Calendar.Span;
        List<(int Half, double Count)>[] byTime =
        [
            .. Enumerable.Range(0, step.Season).Select(_ => new List<(int, double)>()),
        ];
        for (var t = span.Start; t < span.End; t++)
        {
            if (
                !calendar[t].IsHoliday && (series[t] ?? (series.StateAt(t) == StepState.Closed ? 0 : null)) is { } count
            )
            {
                byTime[calendar[t].Position * interval.Minutes / step.Minutes]
                    .Add(((t - span.Start) / interval.Season % 2, count / series.Unit));
            }
        }

        Tally[][] halves = [new Tally[step.Season], new Tally[step.Season]];
        foreach (var (time, counts) in byTime.Index())
        {
            var most = MostMultiple * (1 + counts.Select(each => each.Count).Quantile(0.9));
            counts.ForEach(each => halves[each.Half][time] += new Tally(Math.Min(each.Count, most), 1));
        }

        return halves;
    }

    /// <summary>Each time's mean, shrunk towards that of its kind of day; NaN where it has no steps.</summary>
    private static double[] Shrunk(Tally[] times)
    {
        var cycle = times.Length / 7;
        var kinds = times
            .Index()
            .ToLookup(each => (new Slot(each.Index / cycle, 0).Kind, each.Index % cycle), each => each.Item);
        var days = times
            .Chunk(cycle)
            .Select(
                (day, d) =>
                {
                    double[] usual =
                    [
                        .. day.Select((_, time) => Tally.Sum(kinds[(new Slot(d, 0).Kind, time)]))
                            .Select(all => all.Counted / Math.Max(1, all.Expected)),
                    ];
                    var level = Tally
                        .Sum(day.Zip(usual, (own, mean) => own with { Expected = own.Expected * mean }))
                        .Ratio(1, Shrinkage);
                    return day.Zip(usual, (own, mean) =>
                        own.Expected > 0 ? own.Ratio(level * mean, Shrinkage) : double.NaN
                    );
                }
            );
        return [.. days.SelectMany(day => day)];
    }

    /// <summary>Rounded, since a run keeps one for every site.</summary>
    private static double?[] Normalised(double[] means)
    {
        var overall = means.Where(double.IsFinite).Average();
        return Array.ConvertAll(means, mean => double.IsNaN(mean) ? (double?)null : Math.Round(mean / overall, 4));
    }

    private double[] Values() => [.. Shape.Select(share => share ?? double.NaN)];
}
