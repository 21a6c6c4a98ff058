using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Imputation;

/// <summary>Ramps with a season, spells of weather and storms. None of those is how the filler models them.</summary>
internal static class SimulatedYear
{
    public const int Hours = 8760;

    /// <param name="weatherSeed">Ramps with the same one share their weather and their season.</param>
    public static double[] Counts(int seed, int weatherSeed)
    {
        var random = new Random(weatherSeed);
        var (peak, spell) = (random.Next(365), 0.0);
        double[] days =
        [
            .. Enumerable
                .Range(0, 365)
                .Select(day =>
                    (random.NextDouble() < 0.06 ? 0.15 : 1)
                    * Math.Exp(
                        (spell = (0.6 * spell) + Normal.Sample(random, 0, 0.3))
                            + (0.5 * Math.Cos(Math.Tau * (day - peak) / 365))
                    )
                ),
        ];
        return Simulated.From(~seed, Hours, hour => 2 * Simulated.RampMean(hour) * days[hour / 24], 0.2);
    }

    public static FilledSeries Fill(CountSeries series, FillMethod? method = null) =>
        FilledSeries.Of(
            series,
            new FillOptions
            {
                Method = method ?? FillMethod.Seasonal(),
                Imputations = 3,
                Seed = "site",
            }
        );

    /// <summary>The estimate of each step that is an outage, and was filled.</summary>
    public static Estimate[] Outages(this FilledSeries filled) =>
        [.. filled.Steps.Where(step => step.State == StepState.Outage).Select(step => step.Value).OfType<Estimate>()];

    public static Estimate[] GapTotals(this FilledSeries filled) =>
        [.. filled.Gaps.Select(gap => gap.Total).OfType<Estimate>()];

    public static Estimate LastYear(this FilledSeries filled) => filled.Totals[^1].Total!.Value;
}
