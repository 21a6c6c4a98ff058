using System.Runtime.Intrinsics;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The parameters of an ACP of any order, as those of ACP(4, 4). Lanes run from lag 4 to lag 1, as the four steps
/// before a count do in memory.
/// </summary>
internal readonly record struct AcpWeights(double Omega, Vector256<double> Alphas, Vector256<double> Betas)
{
    public const int Lags = ModelFamily.MaxOrder;

    /// <summary>The share of the long-run mean that ω supplies.</summary>
    public double Slack => 1 - Vector256.Sum(Alphas + Betas);

    /// <param name="parameters">ω, the α and then the β.</param>
    public static AcpWeights Of(double[] parameters, int p)
    {
        var lanes = new double[1 + (2 * Lags)];
        for (var i = 0; i < parameters.Length; i++)
        {
            lanes[PlaceOf(i, p)] = parameters[i];
        }

        return new AcpWeights(lanes[0], Vector256.Create(lanes, 1), Vector256.Create(lanes, 1 + Lags));
    }

    /// <summary>Where a parameter lies when ω, the lanes of α and those of β are laid end to end.</summary>
    public static int PlaceOf(int parameter, int p) =>
        parameter == 0 ? 0
        : parameter <= p ? 1 + Lags - parameter
        : 1 + (2 * Lags) - (parameter - p);
}
