using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Models.Profiles;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>
/// A robust multiplicative decomposition into profile, level and events, by backfitting: what a site's counts usually
/// are at each step, judged from the whole series and from no other site.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data. Those of <see cref="Events"/> were tuned.</remarks>
internal sealed class SeasonalDecomposition
{
    /// <summary>
    /// The level of every test against it: about one false flag in a thousand site-years if the fitted distribution
    /// held. Real tails are heavier.
    /// </summary>
    public const double Significance = 1e-7;

    /// <summary>
    /// Only a count this many deviations too high is winsorised. A tighter limit would bias totals down.
    /// </summary>
    private const double OutlierDeviations = 10;

    /// <summary>Added to that limit, so that a party at an empty hour stands.</summary>
    private const double SpareEvents = 5;

    // The rounds of backfitting. Events are first found in the second, and so need one more.
    private const int Rounds = 3;
    private const int RoundsWithEvents = 4;

    /// <summary>A week, so that the level leaves the weekdays to the profile.</summary>
    private const int LevelHalfLifeDays = 7;

    /// <summary>
    /// Days differ by a fifth or so anywhere. With less, a regular site would be flagged for its weather.
    /// </summary>
    private const double LeastDayDispersion = 0.05;

    /// <param name="series">Has a count above zero.</param>
    public SeasonalDecomposition(CountSeries series)
    {
        (Series, Noise) = (series, VarianceFunction.Rough(series));
        var interval = series.Grid.Interval;
        var scales = SeasonalScales.For(interval) with { ProfileHalfLife = double.PositiveInfinity };
        var calendar = series.Calendar.ToArray();
        (Cycle, Day) = (scales.Cycle, interval.IsSubDaily ? scales.Cycle : 1);
        Slots = Slot.Of(calendar, Cycle);
        Days = series.Days();
        Counts = series.Values.ToArray();
        var ordinary = series.Values.ToArray();

        // The profile and the level are estimated in turn, each from the counts with the other divided out.
        Effects = CovariateEffects.Fit(series).InHistory;
        var flat = Array.ConvertAll(Effects.Factors, factor => factor * series.Summary.Mean);
        (Shape, Level) = (flat, [.. flat.Select(_ => 1.0)]);
        for (var round = 0; round < (Events.IsEmpty ? Rounds : RoundsWithEvents); round++)
        {
            if (round > 0 && interval.HasWeeklySeason)
            {
                // Each round's shape holds less of the events, so they are measured again.
                Events = new Events([.. Days.Select(WithoutBusiestStep)], series.Grid.LocalAt(0).Date);
                foreach (var (d, day) in Days.Index())
                {
                    var factor = Events.FactorOn(d);
                    for (var t = day.Start; t < day.End; t++)
                    {
                        Counts[t] = ordinary[t] = series.Values[t] / factor;
                    }
                }
            }

            Level = Smoothing.Ratios(Tallies(Shape), scales.IsYearly ? scales.Cycle : LevelHalfLifeDays * Day, null, 1);
            var profile = new SeasonalProfile(scales);
            for (var t = 0; t < series.Length; t++)
            {
                if (ordinary[t] is var count and not double.NaN)
                {
                    var mean = Mean(t);
                    Counts[t] =
                        round == 0
                            ? count
                            : Math.Min(
                                count,
                                Noise.UpperLimit(mean, Level[t] * flat[t], OutlierDeviations) + SpareEvents
                            );
                    profile.Observe(
                        Slots[t],
                        Noise.QuasiWeight(mean) * new Tally(Counts[t], Level[t] * flat[t]),
                        profile.At(Slots[t]).Kind
                    );
                }
            }

            Shape = [.. Slots.Select((slot, t) => flat[t] * profile.At(slot).Own)];
        }

        Level = Smoothing.Ratios(
            Tallies(Shape),
            scales.IsYearly ? scales.Cycle / 2.0 : LevelHalfLifeDays * Day,
            null,
            1
        );
    }

    public CountSeries Series { get; }

    public VarianceFunction Noise { get; }

    /// <summary>The steps of one run of the profile.</summary>
    public int Cycle { get; }

    /// <summary>The steps in a day. On grids of a day or more, each step counts as a day.</summary>
    public int Day { get; }

    public Slot[] Slots { get; }

    public Stretch[] Days { get; }

    /// <summary>The part of <see cref="Shape"/> that the covariates give.</summary>
    public StepEffects Effects { get; }

    public Events Events { get; } = Events.None;

    /// <summary>
    /// The counts to learn from: NaN in an outage, and with events divided out and outliers winsorised.
    /// </summary>
    public double[] Counts { get; }

    /// <summary>The mean of each step at the site's average level: the profile, holidays and covariates.</summary>
    public double[] Shape { get; }

    /// <summary>A smooth factor on <see cref="Shape"/>.</summary>
    public double[] Level { get; }

    public double Mean(int step) => Shape[step] * Level[step];

    /// <summary>
    /// The κ of whole days. Empty days are left out, or a dead counter would make itself look normal.
    /// </summary>
    public double DayDispersion()
    {
        var excess = Days.Select(day => Sum(day, Mean))
            .Where(day => day.Counted > 0)
            .Select(day => (Math.Pow(day.Counted - day.Expected, 2) - day.Expected) / (day.Expected * day.Expected));
        return Math.Max(LeastDayDispersion, excess.Select(each => Math.Clamp(each, -1, 1)).Mean());
    }

    /// <summary>Each count against an expectation, times its quasi-likelihood weight.</summary>
    public Tally[] Tallies(double[] expected)
    {
        var tallies = new Tally[Counts.Length];
        for (var t = 0; t < tallies.Length; t++)
        {
            tallies[t] = double.IsNaN(Counts[t])
                ? default
                : Noise.QuasiWeight(Mean(t)) * new Tally(Counts[t], expected[t]);
        }

        return tallies;
    }

    /// <summary>The observed part of a stretch against an expectation.</summary>
    public Tally Sum(Stretch stretch, Func<int, double> expected)
    {
        var sum = default(Tally);
        for (var t = stretch.Start; t < stretch.End; t++)
        {
            sum += double.IsNaN(Counts[t]) ? default : new Tally(Counts[t], expected(t));
        }

        return sum;
    }

    /// <summary>A day against its shape. One outlying step makes no event of it, so that step is left out.</summary>
    private Tally WithoutBusiestStep(Stretch day)
    {
        var counts = Series.Values;
        var (sum, busiest) = (default(Tally), default(Tally));
        for (var t = day.Start; t < day.End; t++)
        {
            var step = double.IsNaN(counts[t]) ? default : new Tally(counts[t], Shape[t]);
            (sum, busiest) = (
                sum + step,
                step.Counted - step.Expected > busiest.Counted - busiest.Expected ? step : busiest
            );
        }

        return sum.Expected > 2 * busiest.Expected ? sum + (-1 * busiest) : sum;
    }
}
