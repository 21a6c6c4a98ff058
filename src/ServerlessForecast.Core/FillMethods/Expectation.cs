using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Each step's mean apart from the site's own level: its shape, how its pattern stood in the weeks around, its donors'
/// residuals, and what other years were like then.
/// </summary>
/// <param name="Unexplained">
/// For each step, the variance of the day's log level that absent donors would have explained.
/// </param>
/// <param name="Level">The rest of the level, with the slopes on the slow signals as unknowns.</param>
internal sealed record Expectation(double[] Means, double[] Unexplained, LevelModel Level)
{
    // The prior of the slope on other years: anything from no relation to a copy is plausible.
    private const double OtherYearsSlope = 0.5;
    private const double OtherYearsVariance = 0.15;

    // The signals' weights need be only rough, and one this near zero is not taken as negative.
    private const double FitTolerance = 0.1;
    private const double NegativeWeight = -1e-3;

    /// <summary>Days on which the donors were mostly out do not show how much they explain.</summary>
    private const double LeastPresence = 0.5;

    // The half-lives of the local patterns, in steps of each group. They differ so that the regression can choose.
    private const double SlotHalfLife = 3;
    private const double TimeOfKindHalfLife = 8;
    private const double SlowTimeHalfLife = 5;
    private const double QuickTimeHalfLife = 1.5;
    private const double KindHalfLifeDays = 6;

    // In events: shrinkage towards no effect, so that a few counts make no pattern.
    private const double PatternStrength = 10;
    private const double KindStrength = 30;
    private const double OtherYearsStrength = 10;

    /// <summary>Long enough to smooth another year's weather, and short enough to keep its holidays.</summary>
    private const double OtherYearsHalfLifeDays = 5;

    /// <summary>With less, too few dates have come twice to fit a slope on.</summary>
    private const double LeastYears = 1.2;

    public static Expectation Of(SeasonalDecomposition decomposition, ResidualScales[] donors)
    {
        var (series, tallies) = (decomposition.Series, decomposition.Tallies(decomposition.Shape));
        var own = ResidualScales.Of(tallies, decomposition.Days);
        var around = DonorBlend.Of(own, decomposition.Days, donors);
        double[] usual = [.. decomposition.Shape.Select((shape, t) => shape * Math.Exp(own.Weeks[t]))];
        double[][] signals = [around.Day, around.Hours, around.Step, .. LocalPatterns(decomposition, usual)];
        var weights = Weights(decomposition, usual, signals);
        var logs = new double[series.Length];
        foreach (var (signal, weight) in signals.Zip(weights))
        {
            Lanes.AddScaled(signal, weight, logs);
        }

        var years = OtherYears(decomposition, tallies);
        foreach (var (d, day) in decomposition.Days.Index())
        {
            var slow = (around.Level?.Course[d] ?? 0) + (OtherYearsSlope * years?[d] ?? 0);
            foreach (ref var log in logs.AsSpan(day.Start, day.Length))
            {
                log += slow;
            }
        }

        Autoregression[] terms =
        [
            .. around.Level?.Terms ?? [],
            .. years is null ? [] : new Autoregression[] { new(1, OtherYearsVariance, years) },
        ];
        var explained =
            weights[0]
            * weights[0]
            * around.Day.Where((_, t) => around.Presence[t] > LeastPresence).DefaultIfEmpty().PopulationVariance();
        return new Expectation(
            [.. decomposition.Shape.Select((shape, t) => shape * Math.Exp(logs[t]))],
            Array.ConvertAll(around.Presence, presence => explained * Math.Max(0, 1 - (2 * presence))),
            new LevelModel(series.Grid.Interval, decomposition.Days.Length, around.Level is not null, terms)
        );
    }

    /// <summary>
    /// A signal that helps only with a negative weight has found noise, so it is dropped and the rest refitted.
    /// </summary>
    private static double[] Weights(SeasonalDecomposition decomposition, double[] usual, double[][] signals)
    {
        // A ridge penalty: a prior deviation of about 0.3 for a weight, or in effect of 0 for one that is dropped.
        const double Precision = 10,
            Dropped = 1e12;
        var series = decomposition.Series;
        var regression = new CountRegression(
            [.. signals.Append([.. usual.Select(_ => 1.0)]).Select(signal => series.AtObserved(signal))],
            series.AtObserved(decomposition.Counts)
        )
        {
            Offset = series.AtObserved(Array.ConvertAll(usual, Math.Log)),
            Weights = series.AtObserved(Array.ConvertAll(usual, decomposition.Noise.QuasiWeight)),
            Precision = [.. Enumerable.Repeat(Precision, signals.Length + 1)],
        };
        while (true)
        {
            var weights = regression.Fit(new double[signals.Length + 1], FitTolerance)[..^1];
            var (worst, least) = weights.Index().MinBy(each => each.Item);
            if (least > NegativeWeight || regression.Precision[worst] == Dropped)
            {
                return Array.ConvertAll(weights, weight => Math.Max(0, weight));
            }

            regression.Precision[worst] = Dropped;
        }
    }

    /// <summary>
    /// How like steps on other days nearby differed from the profile. A step's own count has no part in it.
    /// </summary>
    private static IEnumerable<double[]> LocalPatterns(SeasonalDecomposition decomposition, double[] usual)
    {
        if (!decomposition.Series.Grid.Interval.HasWeeklySeason)
        {
            return [];
        }

        var (slots, cycle) = (decomposition.Slots, decomposition.Cycle);
        var tallies = decomposition.Tallies(usual);
        // Against the group's other steps in all weeks: the profile has seen the step's own count, and they have not.
        double[] Pattern(double halfLife, Converter<Slot, int> groupOf)
        {
            var (groups, ratios) = (Array.ConvertAll(slots, groupOf), new double[slots.Length]);
            var near = Smoothing.Others(tallies, halfLife, groups);
            var all = Smoothing.Others(tallies, double.PositiveInfinity, groups);
            for (var t = 0; t < ratios.Length; t++)
            {
                var overall = all[t].Ratio(1, PatternStrength);
                ratios[t] = near[t].Ratio(overall, PatternStrength) / overall;
            }

            TensorPrimitives.Log(ratios, ratios);
            return ratios;
        }

        // A kind of day is summed by whole days, or the rest of a step's own day would speak for it.
        Tally[] byDay = [.. decomposition.Days.Select(day => Tally.Sum(tallies[day.Start..day.End]))];
        var kindOfDay = Array.ConvertAll(decomposition.Days, day => slots[day.Start].Kind);
        var kinds = Smoothing.Others(byDay, KindHalfLifeDays, kindOfDay);
        return
        [
            Pattern(SlotHalfLife, slot => (slot.Day * cycle) + slot.Time),
            Pattern(TimeOfKindHalfLife, slot => (slot.Kind * cycle) + slot.Time),
            Pattern(SlowTimeHalfLife, slot => slot.Time),
            Pattern(QuickTimeHalfLife, slot => slot.Time),
            [
                .. decomposition.Days.SelectMany(
                    (day, d) => Enumerable.Repeat(Math.Log(kinds[d].Ratio(1, KindStrength)), day.Length)
                ),
            ],
        ];
    }

    /// <summary>
    /// For each day, the log level around the same date in the other years, each year taken relative to its own level.
    /// Null if there are none to speak of.
    /// </summary>
    private static double[]? OtherYears(SeasonalDecomposition decomposition, Tally[] tallies)
    {
        const double Year = 365.25;
        Tally[] days = [.. decomposition.Days.Select(day => Tally.Sum(tallies[day.Start..day.End]))];
        if (!decomposition.Series.Grid.Interval.HasWeeklySeason || days.Length <= LeastYears * Year)
        {
            return null;
        }

        var (yearly, shifted) = (Smoothing.Ratios(days, Year, null, 1), new Tally[days.Length]);
        foreach (
            var shift in Enumerable
                .Range(-5, 11)
                .Where(years => years != 0)
                .Select(years => (int)Math.Round(Year * years))
        )
        {
            for (var d = Math.Max(0, -shift); d < days.Length - Math.Max(0, shift); d++)
            {
                shifted[d] += days[d + shift] with { Expected = days[d + shift].Expected * yearly[d + shift] };
            }
        }

        return Array.ConvertAll(Smoothing.Ratios(shifted, OtherYearsHalfLifeDays, null, OtherYearsStrength), Math.Log);
    }
}
