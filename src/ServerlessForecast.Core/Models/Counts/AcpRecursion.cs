using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The mean of ACP(p, q), λ(t) = ω + Σ αᵢ y(t − i) + Σ βⱼ λ(t − j), and its likelihood. A count in an outage is
/// replaced by its own mean and adds no term. A parameter vector holds ω, the α and then the β.
/// </summary>
/// <param name="startsAtSampleMean">
/// Whether λ is the sample mean up to step p, as in R's acp package. Otherwise every count and mean before the
/// series equals the model's long-run mean, as in tscount, so that all orders share one sample.
/// </param>
internal sealed class AcpRecursion(CountSeries series, int p, int q, bool startsAtSampleMean = false)
{
    private const int Lags = OrderSearch.MaxOrder;

    private readonly int size = 1 + p + q;

    // Each buffer begins with Lags entries that stand for the time before the series.
    private readonly double[] inputs = new double[Lags + series.Length];
    private readonly double[] means = new double[Lags + series.Length];
    private readonly KeyValuePair<double, int>[] frequencies = [.. series.Observed().CountBy(count => count)];
    private double[]? slopes;

    public int P => p;

    public int Q => q;

    /// <summary>λ at every step. The span is valid until the next call.</summary>
    public ReadOnlySpan<double> Means(double[] parameters)
    {
        var counts = series.Values;
        var start = startsAtSampleMean ? series.Summary.Mean : LongRunMean(parameters);
        var held = startsAtSampleMean ? p : 0;
        inputs.AsSpan(0, Lags).Fill(start);
        means.AsSpan(0, Lags).Fill(start);
        for (var t = 0; t < counts.Length; t++)
        {
            var at = Lags + t;
            var mean = parameters[0];
            for (var i = 1; i <= p; i++)
            {
                mean += parameters[i] * inputs[at - i];
            }

            for (var j = 1; j <= q; j++)
            {
                mean += parameters[p + j] * means[at - j];
            }

            means[at] = t < held ? start : mean;
            inputs[at] = double.IsNaN(counts[t]) ? means[at] : counts[t];
        }

        return means.AsSpan(Lags);
    }

    public double LogLikelihood(double[] parameters, double dispersion)
    {
        var counts = series.Values;
        var fitted = Means(parameters);
        var sum = frequencies.Sum(each => each.Value * CountLikelihood.CountTerm(each.Key, dispersion));
        for (var t = 0; t < counts.Length; t++)
        {
            sum += double.IsNaN(counts[t]) ? 0 : CountLikelihood.MeanTerm(counts[t], fitted[t], dispersion);
        }

        return sum;
    }

    /// <summary>The Poisson log-likelihood, its gradient and the Fisher information.</summary>
    public Quadratic Expand(double[] parameters) => Expand(parameters, squaresScores: false);

    public double?[] Errors(double[] parameters) =>
        StandardErrors.Sandwich(
            Expand(parameters).Information,
            Expand(parameters, squaresScores: true).Information,
            ParameterSpace.Stationary(p + q).Interior(parameters)
        );

    private static double LongRunMean(double[] parameters) => parameters[0] / (1 - parameters.Skip(1).Sum());

    private Quadratic Expand(double[] parameters, bool squaresScores)
    {
        var value = LogLikelihood(parameters, 0);
        var counts = series.Values;
        var derivatives = Slopes(parameters);
        var gradient = new double[size];
        var products = new double[size * size];
        for (var t = 0; t < counts.Length; t++)
        {
            if (double.IsNaN(counts[t]))
            {
                continue;
            }

            var mean = means[Lags + t];
            var precision = 1 / mean;
            var score = (counts[t] - mean) * precision;
            var weight = squaresScores ? score * score : precision;
            var slope = derivatives.AsSpan((Lags + t) * size, size);
            for (var i = 0; i < slope.Length; i++)
            {
                gradient[i] += score * slope[i];
                var row = products.AsSpan(i * size, i + 1);
                var weighted = weight * slope[i];
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] += weighted * slope[j];
                }
            }
        }

        var information = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                information[i, j] = information[j, i] = products[(i * size) + j];
            }
        }

        return new Quadratic(value, gradient, information);
    }

    /// <summary>
    /// ∂λ(t) / ∂parameters, a row per step, for the means last computed. Counts before the series and in outages are
    /// means themselves, so they pass on their own derivatives.
    /// </summary>
    private double[] Slopes(double[] parameters)
    {
        var counts = series.Values;
        var rows = slopes ??= new double[means.Length * size];
        if (!startsAtSampleMean)
        {
            var perIntercept = 1 / (1 - parameters.Skip(1).Sum());
            for (var i = 0; i < Lags * size; i++)
            {
                rows[i] = i % size == 0 ? perIntercept : perIntercept * LongRunMean(parameters);
            }
        }

        for (var t = startsAtSampleMean ? p : 0; t < counts.Length; t++)
        {
            var at = Lags + t;
            var row = rows.AsSpan(at * size, size);
            row[0] = 1;
            for (var i = 1; i < row.Length; i++)
            {
                row[i] = i <= p ? inputs[at - i] : means[at - i + p];
            }

            for (var lag = 1; lag <= Math.Max(p, q); lag++)
            {
                var isInputAMean = lag <= p && (t < lag || double.IsNaN(counts[t - lag]));
                var weight = (isInputAMean ? parameters[lag] : 0) + (lag <= q ? parameters[p + lag] : 0);
                if (weight != 0)
                {
                    var earlier = rows.AsSpan((at - lag) * size, size);
                    for (var i = 0; i < row.Length; i++)
                    {
                        row[i] += weight * earlier[i];
                    }
                }
            }
        }

        return rows;
    }
}
