using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// The mean of forecasts from blocks of 1, 2, 3 … steps (Petropoulos and Kourentzes 2015). As in tsintermittent, the
/// totals at each length get simple smoothing, Croston's method or SBA, by their mean gap and their variation.
/// </summary>
internal sealed class Imapa(ModelOptions options) : IForecastModel
{
    /// <summary>Fewer totals are too few to smooth.</summary>
    private const int LeastBlocks = 4;

    private readonly double? fixedWeight = options.Number("alpha", 0, 1);
    private readonly int? longestBlock = options.Whole("block", 1, 1000);

    public FittedModel Fit(CountSeries history)
    {
        var demands = Demands.AtLeastTwoIn(history);
        var counts = demands.Counts;
        var longest = Math.Min(longestBlock ?? (int)Math.Ceiling(demands.MeanGap), counts.Length / LeastBlocks);
        List<(Blocks Blocks, IRateSmoother Smoother)> levels = [];
        for (var length = 1; length <= longest; length++)
        {
            var blocks = Blocks.EndingAt(counts.Length, length);
            if (Demands.Of(blocks.Totals(counts)) is { Sizes.Length: >= 2 } totals)
            {
                levels.Add((blocks, totals.MeanGap <= 1 ? Simple(totals.Counts) : Intermittent(totals)));
            }
        }

        if (levels.Count == 0)
        {
            throw new UnsuitableHistoryException($"fewer than {LeastBlocks} counts were observed");
        }

        int Using(CrostonVariant? variant) =>
            levels.Count(level => (level.Smoother as CrostonSmoother)?.Variant == variant);
        return new RateFit(
            history,
            new AggregateSmoother(levels),
            [
                new("block", levels[^1].Blocks.Length),
                new("levels_ses", Using(null)),
                new("levels_croston", Using(CrostonVariant.Plain)),
                new("levels_sba", Using(CrostonVariant.Sba)),
            ]
        );
    }

    private CrostonSmoother Intermittent(Demands totals)
    {
        var variant = totals.SizeVariation > 2 - (1.5 * totals.MeanGap) ? CrostonVariant.Sba : CrostonVariant.Plain;
        return fixedWeight is { } weight
            ? new CrostonSmoother(variant, weight, weight, totals.Sizes[0], totals.MeanGap)
            : CrostonSmoother.Optimised(variant, totals);
    }

    private SimpleSmoother Simple(double[] totals)
    {
        var (cost, largest) = (new RateCost(totals, 0), totals.Max());
        var mean = Math.Min(largest, totals.Average());
        var best = fixedWeight is { } weight
            ? [weight, mean]
            : BoxSearch.Minimise(
                point => cost.Of(new SimpleSmoother(point[0], point[1])),
                start: [0.05, mean],
                lower: [0, 0],
                upper: [1, largest],
                tolerance: 1e-7,
                maxEvaluations: 500
            );
        return new SimpleSmoother(best[0], best[1]);
    }
}
