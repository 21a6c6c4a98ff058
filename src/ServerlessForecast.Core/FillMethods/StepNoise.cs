using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// How counts vary within a day: a persistent random effect, which is a lognormal AR(1) factor over some hours, and
/// transient noise, which is independent from step to step.
/// </summary>
/// <param name="Autocorrelation">The factor's, at a lag of one step.</param>
/// <param name="Persistent">Its variance.</param>
internal sealed record StepNoise(double Autocorrelation, double Persistent, VarianceFunction Transient)
{
    /// <summary>A spell has a half-life of two hours. A site's own data would tell that poorly.</summary>
    private const double HalfLivesPerDay = 12.0;

    /// <summary>Keeps the correction for the profile's degrees of freedom at 2 or less.</summary>
    private const double LeastSeasons = 3;

    // One day's few steps cannot show more than a tenfold difference.
    private const double LeastDayScale = 0.1;
    private const double MostDayScale = 10;

    /// <param name="means">Each step's mean, with its day's level and factor.</param>
    public static StepNoise Of(SeasonalDecomposition decomposition, double[] means)
    {
        if (decomposition.Day == 1)
        {
            // A step is a day, so the day's factor carries all that is wider than Poisson.
            return new StepNoise(0, 0, decomposition.Noise with { Quadratic = 0 });
        }

        var (series, counts) = (decomposition.Series, decomposition.Counts);
        var whole = decomposition.Noise.Refit(
            series.AtObserved(counts),
            series.AtObserved(means),
            [.. Enumerable.Repeat(1.0, series.Summary.Observed)]
        );
        var (autocorrelation, products, squares) = (Math.Pow(0.5, HalfLivesPerDay / decomposition.Day), 0.0, 0.0);
        for (var t = 1; t < counts.Length; t++)
        {
            var weight = whole.QuasiWeight(means[t]) * whole.QuasiWeight(means[t - 1]);
            if ((counts[t] - means[t]) * (counts[t - 1] - means[t - 1]) is var product and not double.NaN)
            {
                (products, squares) = (products + (weight * product), squares + (weight * means[t] * means[t - 1]));
            }
        }

        // These errors are too small twice over. The day's level has taken up about a fifth of the persistent variance,
        // and each slot of the profile was fitted to its own few weeks.
        const double Absorbed = 0.2;
        var seasons = Math.Max(LeastSeasons, (double)series.Summary.Observed / series.Grid.Interval.Season);
        var inflation = (seasons + 1) / (seasons - 1);
        var persistent =
            squares > 0
                ? Math.Clamp(
                    products / squares / Math.Max(Absorbed, autocorrelation - Absorbed),
                    0,
                    whole.Quadratic / (1 - Absorbed)
                )
                : 0;
        var transient = Math.Max(0, whole.Quadratic - ((1 - Absorbed) * persistent));
        return new StepNoise(autocorrelation, inflation * persistent, whole with { Quadratic = inflation * transient });
    }

    /// <summary>
    /// How much each day's steps varied beyond counting noise, relative to an average day's. At a regular site a few
    /// odd days make most of that variance, and would widen the intervals of all the others.
    /// </summary>
    /// <param name="means">Those that it was estimated from.</param>
    public double[] DayScales(SeasonalDecomposition decomposition, double[] means)
    {
        // A day's scale has a prior that weighs as much as this many steps with no counting noise.
        const double Prior = 6;
        var excess = Persistent + Transient.Quadratic;
        Tally Evidence(int t)
        {
            var (counting, beyond) = (Transient.Linear * means[t], excess * means[t] * means[t]);
            var (share, square) = (beyond / (counting + beyond), Math.Pow(decomposition.Counts[t] - means[t], 2));
            return beyond > 0 && !double.IsNaN(square)
                ? share * share * new Tally((square - counting) / beyond, 1)
                : default;
        }

        return Array.ConvertAll(decomposition.Days, day =>
            Math.Clamp(Tally.Sum(day.Steps().Select(Evidence)).Ratio(1, Prior), LeastDayScale, MostDayScale)
        );
    }

    public StepNoise Scaled(double scale) =>
        new(Autocorrelation, scale * Persistent, Transient with { Quadratic = scale * Transient.Quadratic });

    /// <summary>
    /// The variance of the sum of some steps' counts beyond counting noise, relative to its squared mean.
    /// </summary>
    /// <param name="means">Zero for a step that is left out.</param>
    public double OverdispersionOfSum(IEnumerable<double> means)
    {
        var (total, variance, earlier) = (0.0, 0.0, 0.0);
        foreach (var mean in means)
        {
            variance += ((Persistent + Transient.Quadratic) * mean * mean) + (2 * Persistent * mean * earlier);
            (total, earlier) = (total + mean, Autocorrelation * (earlier + mean));
        }

        return total > 0 ? variance / (total * total) : 0;
    }

    /// <summary>One step's count in each draw.</summary>
    /// <param name="levels">Each draw's factor on the mean for this day.</param>
    /// <param name="profile">Each draw's factor for this time of day.</param>
    /// <param name="spells">The logarithm of each draw's persistent factor, which is moved on to this step.</param>
    /// <param name="elapsed">The steps since it was last moved.</param>
    [MethodImpl(Lanes.Kernel)]
    public double[] Draw(Random random, double mean, double[] levels, double[] profile, double[] spells, int elapsed)
    {
        var (spread, kept) = (Math.Sqrt(Math.Log(1 + Persistent)), Math.Pow(Autocorrelation, elapsed));
        var (shock, counts) = (spread * Math.Sqrt(1 - (kept * kept)), new double[spells.Length]);
        for (var i = 0; i < counts.Length; i++)
        {
            spells[i] = shock > 0 ? (kept * spells[i]) + (shock * Deviates.Normal(random)) : 0;
            counts[i] = spells[i] - (spread * spread / 2);
        }

        TensorPrimitives.Exp(counts, counts);
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = Draw(random, mean * levels[i] * profile[i] * counts[i]);
        }

        return counts;
    }

    /// <summary>A count with this mean and the transient noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Draw(Random random, double mean)
    {
        if (mean < 1e-9)
        {
            return 0;
        }

        var excess = Transient.Quadratic + (Math.Max(0, Transient.Linear - 1) / mean);
        var rate = excess > 1e-6 ? mean * Deviates.Gamma(random, excess) : mean;
        var linear = Math.Min(1, Transient.Linear);
        if (rate > Deviates.MostPoissonRate)
        {
            return Math.Max(0, Math.Round(rate + (Math.Sqrt(linear * rate) * Deviates.Normal(random))));
        }

        // For less than Poisson spread, part of the rate is certain, but for its rounding.
        var certain = linear < 1 ? Math.Floor(((1 - linear) * rate) + random.NextDouble()) : 0;
        return certain + (linear * rate > 0 ? Deviates.Poisson(random, linear * rate) : 0);
    }
}
