using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The mean of ACP(p, q), λ(t) = ω + Σ αᵢ y(t − i) + Σ βⱼ λ(t − j), and its likelihood. A count in an outage is
/// replaced by its own mean and adds no term. A parameter vector holds ω, the α and then the β.
/// </summary>
internal sealed class AcpRecursion
{
    private const int Lags = AcpWeights.Lags;

    private readonly CountSeries series;
    private readonly bool startsAtSampleMean;
    private readonly CountSample sample;

    // Each buffer begins with Lags entries that stand for the time before the series.
    private readonly double[] inputs;
    private readonly double[] means;

    /// <summary>A search starts each order at the maximum of a lower one, whose weights are the same.</summary>
    private readonly List<Expansion> expansions = [];

    /// <param name="startsAtSampleMean">
    /// Whether λ is the sample mean up to step p, as in R's acp package. Otherwise every count and mean before the
    /// series equals the model's long-run mean, as in tscount, so that all orders share one sample.
    /// </param>
    public AcpRecursion(CountSeries series, int p, int q, bool startsAtSampleMean = false)
    {
        (this.series, P, Q, this.startsAtSampleMean) = (series, p, q, startsAtSampleMean);
        (inputs, means) = (new double[Lags + series.Length], new double[Lags + series.Length]);
        sample = new CountSample(series.Values);
    }

    public int P { get; private set; }

    public int Q { get; private set; }

    private int Held => startsAtSampleMean ? P : 0;

    /// <summary>The recursion of another order. It shares this one's buffers, so the two must take turns.</summary>
    public AcpRecursion WithOrder(int p, int q)
    {
        var other = (AcpRecursion)MemberwiseClone();
        (other.P, other.Q) = (p, q);
        return other;
    }

    /// <summary>λ at every step. The span is valid until the next call.</summary>
    public ReadOnlySpan<double> Means(double[] parameters)
    {
        var weights = AcpWeights.Of(parameters, P);
        var start = startsAtSampleMean ? series.Summary.Mean : weights.Omega / weights.Slack;
        inputs.AsSpan(0, Lags).Fill(start);
        means.AsSpan(0, Lags + Held).Fill(start);
        for (var t = 0; t < Held; t++)
        {
            inputs[Lags + t] = series[t] ?? start;
        }

        Recur(weights, series.Values[Held..], inputs.AsSpan(Held), means.AsSpan(Held));
        return means.AsSpan(Lags);
    }

    public double LogLikelihood(double[] parameters, double dispersion) =>
        sample.LogLikelihood(series.Values, Means(parameters), dispersion);

    /// <summary>The Poisson log-likelihood, its gradient and the Fisher information.</summary>
    public Quadratic Expand(double[] parameters)
    {
        var weights = AcpWeights.Of(parameters, P);
        if (expansions.Find(each => each.Weights == weights && each.Held == Held) is not { } expansion)
        {
            expansions.Add(expansion = ExpandAllLags(parameters, squaresScores: false));
        }

        return expansion.Of(P, Q);
    }

    public double?[] Errors(double[] parameters) =>
        StandardErrors.Sandwich(
            Expand(parameters).Information,
            ExpandAllLags(parameters, squaresScores: true).Of(P, Q).Information,
            ParameterSpace.Stationary(P + Q).Interior(parameters)
        );

    /// <summary>Carries on from the first four inputs and means. The lags stay in registers.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Recur(AcpWeights weights, ReadOnlySpan<double> counts, Span<double> inputs, Span<double> means)
    {
        var (a1, a2, a3, a4) = (weights.Alphas[3], weights.Alphas[2], weights.Alphas[1], weights.Alphas[0]);
        var (b1, b2, b3, b4) = (weights.Betas[3], weights.Betas[2], weights.Betas[1], weights.Betas[0]);
        var (x1, x2, x3, x4) = (inputs[3], inputs[2], inputs[1], inputs[0]);
        var (m1, m2, m3, m4) = (means[3], means[2], means[1], means[0]);
        for (var t = 0; t < counts.Length; t++)
        {
            // The latest terms come last, so that a step waits as little as it can for the one before.
            var older = Add(Add(Add(Add(Add(Add(weights.Omega, a4, x4), b4, m4), a3, x3), a2, x2), b3, m3), b2, m2);
            var mean = Add(Add(older, a1, x1), b1, m1);
            (x4, x3, x2, x1) = (x3, x2, x1, counts[t] >= 0 ? counts[t] : mean);
            (m4, m3, m2, m1) = (m3, m2, m1, mean);
            (inputs[Lags + t], means[Lags + t]) = (x1, mean);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Add(double sum, double weight, double value) =>
        double.MultiplyAddEstimate(weight, value, sum);

    private Expansion ExpandAllLags(double[] parameters, bool squaresScores)
    {
        var value = LogLikelihood(parameters, 0);
        var counts = series.Values[Held..];
        using var columns = new Workspace(2, counts.Length);
        var scores = columns[0].Span;
        var precisions = columns[1].Span;
        Weigh(counts, means.AsSpan(Lags + Held), scores, precisions, squaresScores);

        var weights = AcpWeights.Of(parameters, P);
        var perWeight = Vector256.Create(weights.Omega / (weights.Slack * weights.Slack));
        var start = startsAtSampleMean ? default : new AcpWeights(1 / weights.Slack, perWeight, perWeight);
        var sums = AcpSlopes.Sum(weights, start, counts, inputs.AsSpan(Held), means.AsSpan(Held), scores, precisions);
        return new Expansion(weights, Held, value, sums.Gradient, sums.Products);
    }

    /// <summary>Writes each count's score for its mean, and the information that it holds on that mean.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Weigh(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> means,
        Span<double> scores,
        Span<double> precisions,
        bool squaresScores
    )
    {
        for (var t = 0; t < counts.Length; t += Lanes.Width)
        {
            var (count, mean) = (Lanes.At(counts, t), Lanes.At(means, t));
            var precision = Lanes.WhereObserved(count, Vector<double>.One / mean);
            var score = Lanes.WhereObserved(count, (count - mean) * precision);
            Lanes.Put(score, scores, t);
            Lanes.Put(squaresScores ? score * score : precision, precisions, t);
        }
    }

    /// <summary>The likelihood and its derivatives by every weight, laid out by <see cref="AcpSlopes"/>.</summary>
    private sealed record Expansion(AcpWeights Weights, int Held, double Value, double[] Gradient, double[,] Products)
    {
        public Quadratic Of(int p, int q)
        {
            var (gradient, information) = (new double[1 + p + q], new double[1 + p + q, 1 + p + q]);
            for (var i = 0; i < gradient.Length; i++)
            {
                var row = AcpWeights.PlaceOf(i, p);
                gradient[i] = Gradient[row];
                for (var j = 0; j < gradient.Length; j++)
                {
                    var column = AcpWeights.PlaceOf(j, p);
                    information[i, j] = Products[Math.Min(row, column), Math.Max(row, column)];
                }
            }

            return new Quadratic(Value, gradient, information);
        }
    }
}
