using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// The aggregate-disaggregate approach of Nikolopoulos et al.: simple smoothing of the totals of blocks as
/// long as the mean gap. The start and the range of the weight are those of statsforecast.
/// </summary>
internal sealed class Adida(ModelOptions options) : IForecastModel
{
    // The range of the smoothing weight, and its middle to start from.
    private const double LeastWeight = 0.1;
    private const double MostWeight = 0.3;
    private const double StartWeight = 0.2;

    private readonly double? fixedWeight = options.Number("alpha", 0, 1);
    private readonly int? fixedLength = options.Whole("block", 1, 100_000);

    public FittedModel Fit(CountSeries history)
    {
        var demands = Demands.AtLeastTwoIn(history);
        var blocks = Blocks.EndingAt(demands.Counts.Length, fixedLength ?? (int)Math.Round(demands.MeanGap));
        var totals = blocks.Totals(demands.Counts);
        if (totals.Length == 0)
        {
            throw new UnsuitableHistoryException($"fewer than {blocks.Length} counts were observed");
        }

        var smoother = new SimpleSmoother(fixedWeight ?? BestWeight(totals), totals[0]);
        return new RateFit(
            history,
            new AggregateSmoother([(blocks, smoother)]),
            [new("block", blocks.Length), new("alpha", smoother.Weight)]
        );
    }

    private static double BestWeight(double[] totals)
    {
        var errors = new double[totals.Length];
        double SquaredErrors(double[] point)
        {
            new SimpleSmoother(point[0], totals[0]).Rates(totals, errors);
            TensorPrimitives.Subtract(errors, totals, errors);
            return TensorPrimitives.SumOfSquares<double>(errors);
        }

        return BoxSearch.Minimise(
            SquaredErrors,
            [StartWeight],
            [LeastWeight],
            [MostWeight],
            tolerance: 1e-10,
            maxEvaluations: 100
        )[0];
    }
}
