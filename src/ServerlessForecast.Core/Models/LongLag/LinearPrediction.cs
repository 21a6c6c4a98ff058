using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.LongLag;

/// <summary>The best linear predictions of an INMA with many lags, which rest on its autocovariances alone.</summary>
internal static class LinearPrediction
{
    /// <summary>
    /// The autoregression that stands in for the moving average is this many times as long, so that the weights that
    /// it leaves out have died away.
    /// </summary>
    private const int Inversion = 4;

    /// <summary>
    /// The weights of the last counts in the prediction of the next, latest first, by Durbin and Levinson's recursion.
    /// </summary>
    /// <param name="covariances">From lag 0. Those beyond are zero.</param>
    public static double[] Predictor(double[] covariances, int order)
    {
        var (weights, reversed, before) = (new double[order], new double[order], new double[order]);
        double[] later = [.. covariances.AsSpan(1), .. new double[order]];
        var unexplained = covariances[0];
        for (var k = 0; k < order; k++)
        {
            var back = reversed.AsSpan(order - k);
            var partial = (later[k] - Lanes.Dot(back, later.AsSpan(0, k))) / unexplained;
            weights.AsSpan(0, k).CopyTo(before);
            Lanes.AddScaled(back, -partial, weights.AsSpan(0, k));
            Lanes.AddScaled(before.AsSpan(0, k), -partial, back);
            weights[k] = reversed[order - k - 1] = partial;
            unexplained *= 1 - (partial * partial);
        }

        return weights;
    }

    /// <summary>What a unit of error in one prediction adds to each of the later counts: the Wold weights.</summary>
    public static double[] Responses(double[] covariances)
    {
        var lags = covariances.Length - 1;
        var predictor = Predictor(covariances, Inversion * lags);
        var responses = predictor[..lags];
        for (var i = 0; i < lags - 1; i++)
        {
            Lanes.AddScaled(predictor.AsSpan(0, lags - i - 1), responses[i], responses.AsSpan(i + 1));
        }

        return responses;
    }

    /// <summary>Σ valueᵢ · valueᵢ₊ₖ for each lag k from 0.</summary>
    public static double[] LaggedProducts(double[] values) =>
        [.. values.Select((_, lag) => Lanes.Dot(values.AsSpan(lag), values.AsSpan(..^lag)))];
}
