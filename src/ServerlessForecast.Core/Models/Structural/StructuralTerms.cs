using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Structural;

/// <summary>The variances of the parts of the model, each over that of the noise.</summary>
/// <param name="Level">Of the level's change in one step.</param>
/// <param name="Drift">Of the growth in one step.</param>
/// <param name="Season">Of the whole seasonal pattern.</param>
/// <param name="Smoothness">Harmonic k has a share of that in proportion to k to minus this power.</param>
/// <param name="ShapeYears">The years over which the pattern is forgotten.</param>
internal sealed record VarianceRatios(double Level, double Drift, double Season, double Smoothness, double ShapeYears);

/// <summary>The parts of the model on one grid.</summary>
/// <param name="last">The last step that was counted, from the first.</param>
internal sealed class StructuralTerms(GridInterval interval, int last)
{
    /// <summary>On a weekly grid this resolves a peak of about a fortnight.</summary>
    private const int MostHarmonics = 13;

    // The years over which the level returns, and a drift fades: a steady one into the future, and a recent one into
    // the past too.
    private const double LevelYears = 5;
    private const double DriftYears = 3;

    /// <summary>Large beside the noise, so that the first counts set the level.</summary>
    private const double Diffuse = 1e4;

    private readonly double period = interval == GridInterval.Week ? interval.StepsPerYear : interval.ShortSeason;

    /// <summary>The longest that were needed so far. Threads may both grow it; either result is right.</summary>
    private Loadings loadings = new([], [], []);

    /// <param name="logs">NaN where there is none.</param>
    public LevelSmoother Filter(VarianceRatios ratios, double[] logs)
    {
        var (recent, steady, waves) =
            loadings is var known && known.Recent.Length >= logs.Length ? known : loadings = LoadingsUpTo(logs.Length);

        var (level, shape) = (
            Math.Exp(-1 / (LevelYears * interval.StepsPerYear)),
            Math.Exp(-1 / (ratios.ShapeYears * interval.StepsPerYear))
        );
        var sum = waves.Sum(each => Math.Pow(each.Order, -ratios.Smoothness)) / 2;
        return new LevelSmoother(
            [
                new(1, Diffuse),
                new(level, ratios.Level / (1 - (level * level))),
                new(1, ratios.Drift / 2, recent),
                new(1, ratios.Drift / 2, steady),
                .. waves
                    .Take(ratios.Season > 0 ? waves.Length : 0)
                    .Select(each => new Autoregression(
                        shape,
                        ratios.Season * Math.Pow(each.Order, -ratios.Smoothness) / sum,
                        each.Wave
                    )),
            ],
            Array.ConvertAll(logs, log => double.IsNaN(log) ? double.PositiveInfinity : 1)
        );
    }

    private Loadings LoadingsUpTo(int length)
    {
        double[] Each(Func<int, double> at) => [.. Enumerable.Range(0, length).Select(at)];

        var fade = DriftYears * interval.StepsPerYear;
        double Fading(int t) => -Math.Sign(t - last) * fade * double.ExpM1(-Math.Abs(t - last) / fade);
        return new Loadings(
            Each(Fading),
            Each(t => t < last ? t - last : Fading(t)),
            [
                .. from order in Enumerable.Range(1, Math.Min(MostHarmonics, (int)period / 2))
                from phase in 2 * order == period ? [0] : new[] { 0, 0.5 }
                select (order, Each(t => double.CosPi((2 * order * t / period) - phase))),
            ]
        );
    }

    private sealed record Loadings(double[] Recent, double[] Steady, (int Order, double[] Wave)[] Waves);
}
