using ServerlessForecast.Core.Models.Additive;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>
/// What the counts do anyway: the time of day, the weekday, a yearly wave and a wandering level. They are fitted
/// together with the covariates, so that summer is not taken for the effect of warmth, nor a warm spell for growth.
/// </summary>
internal sealed class CalendarTerms
{
    /// <summary>On grids of weeks or months, steps.</summary>
    private const int DaysPerKnot = 14;

    // Prior variances in the log: about a third for an hour or a weekday, and a half for the season.
    private const double Variance = 0.1;
    private const double WaveVariance = 0.25;

    // Ridge penalties beside a random walk's. They are weak, and only tie down its mean.
    private const double SeasonRidge = 0.1;
    private const double LevelRidge = 1e-4;

    private readonly int first;
    private readonly int last;
    private readonly double stepsPerYear;
    private readonly double stepsPerKnot;
    private readonly SmoothTerm level;
    private readonly SmoothTerm wave;

    public CalendarTerms(TrainingRows rows, CovariateValues values)
    {
        var (interval, slots) = (values.Interval, values.Slots);
        (first, last, stepsPerKnot) = (rows.Steps[0], rows.Steps[^1], DaysPerKnot * Math.Max(1, interval.StepsPerDay));
        stepsPerYear = interval.StepsPerYear;
        SmoothTerm Term(Func<int, Basis> at, double[,] penalty) =>
            new(Array.ConvertAll(rows.Steps, t => at(t)), penalty, Variance, IsDaily: true);
        SmoothTerm Factor(int size, Func<Slot, int> groupOf, int run = 1) =>
            Term(
                t => new Basis(groupOf(slots[t]), 1, 0),
                SmoothTerm.RandomWalk(size + 1, run, run > 1 ? SeasonRidge : 1)
            );

        var (knots, cycle) = (2 + (int)((last - first) / stepsPerKnot), Slot.CycleOf(interval));
        var walk = Term(LevelAt, SmoothTerm.RandomWalk(knots, knots, LevelRidge)) with { Variance = Variance / 2 };
        level = walk with { Start = LocalLogRatios(walk, rows) };

        // Were their variances estimated, these two would fade to nothing in favour of any covariate that follows the
        // sun.
        wave = Term(WaveAt, SmoothTerm.RandomWalk(2, 1, 1)) with { Variance = WaveVariance, IsFixed = true };
        SmoothTerm Hours() =>
            Factor(48, slot => (slot.Kind * 24) + (slot.Time * 24 / cycle)) with
            {
                IsDaily = false,
                IsFixed = true,
            };
        SmoothTerm[] seasons =
            !interval.HasWeeklySeason ? [Factor(cycle, slot => slot.Time, run: cycle)]
            : interval.IsSubDaily ? [Factor(8, slot => slot.Day), Hours()]
            : [Factor(8, slot => slot.Day)];
        All = [.. seasons, wave, level];
    }

    public SmoothTerm[] All { get; }

    /// <summary>The log level at any step, with the wave. The wandering part is flat beyond the rows.</summary>
    public Func<int, double> LevelIn(AdditiveRegression fit)
    {
        var (knots, amplitudes) = (fit.CoefficientsOf(level), fit.CoefficientsOf(wave));
        return step => LevelAt(step).Of(knots) + WaveAt(step).Of(amplitudes);
    }

    private Basis LevelAt(int step) => Basis.Between((Math.Clamp(step, first, last) - first) / stepsPerKnot);

    private Basis WaveAt(int step)
    {
        var (sine, cosine) = Math.SinCos(Math.Tau * step / stepsPerYear);
        return new Basis(0, (float)cosine, (float)sine);
    }

    private static double[] LocalLogRatios(SmoothTerm level, TrainingRows rows)
    {
        var (counted, expected) = (new double[level.Size], new double[level.Size]);
        level.Project(0, rows.Counts, counted);
        level.Project(0, rows.Offsets, expected);
        return [.. counted.Zip(expected, (count, mean) => Math.Log((count + 1) / (mean + 1)))];
    }
}
