using MathNet.Numerics.RootFinding;
using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Models.Regression;

/// <summary>The penalised maximum likelihood estimate of a count regression.</summary>
/// <param name="ZeroInflation">The probability of a zero that has nothing to do with the mean.</param>
internal sealed record GlmEstimate(
    CountRegression Regression,
    double[] Coefficients,
    double ZeroInflation,
    double LogLikelihood
)
{
    /// <summary>In log-likelihood: far within the estimates' standard errors.</summary>
    private const double Tolerance = 1e-9;

    // The dispersion or inflation and the coefficients are fitted in turn, until the first changes by this share.
    private const int MostRounds = 200;
    private const double RoundTolerance = 1e-4;

    /// <param name="columns">The first is the intercept's.</param>
    public static GlmEstimate Of(GlmFamily family, IReadOnlyList<double[]> columns, double[] counts, double[] precision)
    {
        var regression = new CountRegression(columns, counts) { Precision = precision };
        var coefficients = regression.Fit([Math.Log(counts.Average()), .. new double[columns.Count - 1]], Tolerance);
        var inflation = 0.0;
        for (var round = 0; round < MostRounds && family != GlmFamily.Poisson; round++)
        {
            var (means, before) = (regression.Means(coefficients), regression.Dispersion + inflation);
            if (family == GlmFamily.NegativeBinomial)
            {
                regression = new CountRegression(columns, counts)
                {
                    Precision = precision,
                    Dispersion = Dispersion.ByLikelihood(counts, means),
                };
            }
            else
            {
                // The EM algorithm of Lambert (1992): a zero counts for as much as it is likely to be the Poisson's.
                inflation = Inflation(counts, means);
                double[] weights =
                [
                    .. counts.Select(
                        (count, t) => count > 0 ? 1 : 1 - (inflation / ProbabilityOfZero(inflation, means[t]))
                    ),
                ];
                regression = new CountRegression(columns, counts) { Precision = precision, Weights = weights };
            }

            coefficients = regression.Fit(coefficients, family == GlmFamily.ZeroInflated ? 1 : Tolerance);
            if (Math.Abs(regression.Dispersion + inflation - before) <= RoundTolerance * before)
            {
                break;
            }
        }

        var logLikelihood = counts
            .Zip(regression.Means(coefficients), (count, mean) =>
                count == 0 && inflation > 0
                    ? Math.Log(ProbabilityOfZero(inflation, mean))
                    : Math.Log(1 - inflation) + CountLikelihood.LogProbability(count, mean, regression.Dispersion)
            )
            .Sum();
        return new GlmEstimate(regression, coefficients, inflation, logLikelihood);
    }

    private static double ProbabilityOfZero(double inflation, double mean) =>
        Math.Max(double.Epsilon, inflation + ((1 - inflation) * Math.Exp(-mean)));

    /// <summary>
    /// The inflation of highest likelihood for given means. The score falls as it rises, so bisection finds it.
    /// </summary>
    private static double Inflation(double[] counts, double[] means)
    {
        double[] chances = [.. means.Where((_, t) => counts[t] == 0).Select(mean => Math.Exp(-mean))];
        double Score(double share) =>
            chances.Sum(chance => (1 - chance) / (share + ((1 - share) * chance)))
            - ((counts.Length - chances.Length) / (1 - share));
        return Score(1e-9) <= 0 ? 0 : Bisection.FindRoot(Score, 1e-9, 1 - 1e-9, 1e-4, 200);
    }
}
