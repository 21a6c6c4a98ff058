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

    /// <summary>What a unit of error in one prediction adds to each of the later counts: the Wold weights.</summary>
    public static double[] Responses(double[] covariances)
    {
        var lags = covariances.Length - 1;
        var predictor = LagPolynomial.FromAutocovariances(covariances, Inversion * lags).Weights;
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
