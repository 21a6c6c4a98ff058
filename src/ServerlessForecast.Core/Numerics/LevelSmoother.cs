using System.Runtime.CompilerServices;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// A stationary AR(1) process. With a persistence of 1 it is a constant, such as a regression coefficient.
/// </summary>
/// <param name="Loadings">What it is multiplied by at each time; 1 if not given.</param>
internal readonly record struct Autoregression(double Persistence, double Variance, double[]? Loadings = null);

/// <summary>
/// The Kalman smoother for a weighted sum of independent AR(1) processes that is observed with noise (Durbin and
/// Koopman 2012, chapter 4). The gains depend on the noise alone, so they are worked out once for any number of series.
/// </summary>
internal sealed class LevelSmoother
{
    private readonly Autoregression[] parts;
    private readonly int size;
    private readonly double[] noise;
    private readonly double[] precisions;

    /// <summary>For each time, each part's loading.</summary>
    private readonly double[] loadings;

    /// <summary>For each time, each part's covariance with the level, given the times before.</summary>
    private readonly double[] covariances;

    /// <param name="noise">The variance of each observation; infinite where there is none.</param>
    [MethodImpl(Lanes.Kernel)]
    public LevelSmoother(Autoregression[] parts, double[] noise)
    {
        (this.parts, size, this.noise) = (parts, parts.Length, noise);
        (precisions, loadings, covariances) = (
            new double[noise.Length],
            new double[noise.Length * size],
            new double[noise.Length * size]
        );
        var (state, carried) = (new double[size * size], Carried());
        for (var i = 0; i < size; i++)
        {
            state[(i * size) + i] = parts[i].Variance;
            for (var t = 0; t < noise.Length; t++)
            {
                loadings[(t * size) + i] = parts[i].Loadings?[t] ?? 1;
            }
        }

        for (var t = 0; t < noise.Length; t++)
        {
            var covariance = At(covariances, t);
            for (var i = 0; i < size; i++)
            {
                covariance[i] = Dot(At(state, i), At(loadings, t));
            }

            precisions[t] = 1 / (noise[t] + Dot(covariance, At(loadings, t)));
            for (var i = 0; i < size; i++)
            {
                var (row, gain) = (i * size, covariance[i] * precisions[t]);
                for (var j = 0; j < size; j++)
                {
                    state[row + j] = carried[row + j] * (state[row + j] - (gain * covariance[j]));
                }

                state[row + i] += (1 - carried[row + i]) * parts[i].Variance;
            }
        }
    }

    /// <summary>Without its constant.</summary>
    public double LogLikelihood(double[] observations)
    {
        var (predictions, sum) = (Predictions(observations), 0.0);
        for (var t = 0; t < predictions.Length; t++)
        {
            var error = observations[t] - predictions[t];
            sum += precisions[t] == 0 ? 0 : (Math.Log(precisions[t]) - (precisions[t] * (error * error))) / 2;
        }

        return sum;
    }

    /// <summary>The level at each time and the variance about it, given the observations before.</summary>
    public (double Mean, double Variance)[] Filtered(double[] observations) =>
        [.. Predictions(observations).Select((mean, t) => (mean, Dot(At(covariances, t), At(loadings, t))))];

    /// <summary>
    /// The level at each time, given all observations. Where there is none, any finite number will do.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double[] Means(double[] observations)
    {
        var (levels, pull) = (Predictions(observations), new double[size]);
        for (var t = noise.Length - 1; t >= 0; t--)
        {
            var innovation = (observations[t] - levels[t] - Dot(At(covariances, t), pull)) * precisions[t];
            for (int i = 0, at = t * size; i < size; i++, at++)
            {
                pull[i] += innovation * loadings[at];
                levels[t] += covariances[at] * pull[i];
                pull[i] *= parts[i].Persistence;
            }
        }

        return levels;
    }

    /// <summary>The variance of the level about <see cref="Means"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double[] Variances()
    {
        var (variances, information, weighted, carried) = (
            new double[noise.Length],
            new double[size * size],
            new double[size],
            Carried()
        );
        for (var t = noise.Length - 1; t >= 0; t--)
        {
            var loading = At(loadings, t);
            for (var i = 0; i < size; i++)
            {
                weighted[i] = Dot(At(information, i), At(covariances, t));
            }

            var (prior, later) = (Dot(At(covariances, t), loading), Dot(At(covariances, t), weighted));
            var kept = 1 - (prior * precisions[t]);
            variances[t] = Math.Max(0, (prior * kept) - (later * kept * kept));
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j < size; j++)
                {
                    var added =
                        (loading[i] * loading[j] * (1 + (precisions[t] * later)))
                        - (weighted[i] * loading[j])
                        - (loading[i] * weighted[j]);
                    information[(i * size) + j] =
                        carried[(i * size) + j] * (information[(i * size) + j] + (precisions[t] * added));
                }
            }
        }

        return variances;
    }

    /// <summary>
    /// One joint draw of the level's errors: what smoothing gets wrong on a simulated series (section 4.9).
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double[] DrawErrors(Random random)
    {
        var (levels, observations) = (new double[noise.Length], new double[noise.Length]);
        foreach (var (i, (persistence, variance, _)) in parts.Index())
        {
            var (value, shock) = (
                Math.Sqrt(variance) * Deviates.Normal(random),
                Math.Sqrt(variance * (1 - (persistence * persistence)))
            );
            for (var t = 0; t < levels.Length; t++)
            {
                levels[t] += loadings[(t * size) + i] * value;
                value = (persistence * value) + (shock > 0 ? shock * Deviates.Normal(random) : 0);
            }
        }

        for (var t = 0; t < levels.Length; t++)
        {
            observations[t] = precisions[t] == 0 ? 0 : levels[t] + (Math.Sqrt(noise[t]) * Deviates.Normal(random));
        }

        var means = Means(observations);
        Lanes.AddScaled(means, -1, levels);
        return levels;
    }

    /// <summary>The parts are too few for vectors to pay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> At(double[] rows, int row) => rows.AsSpan(row * size, size);

    /// <summary>The share of each pair's covariance that lasts to the next time.</summary>
    private double[] Carried() => [.. parts.SelectMany(_ => parts, (a, b) => a.Persistence * b.Persistence)];

    [MethodImpl(Lanes.Kernel)]
    private double[] Predictions(double[] observations)
    {
        var (predictions, state) = (new double[noise.Length], new double[size]);
        for (var t = 0; t < noise.Length; t++)
        {
            predictions[t] = Dot(state, At(loadings, t));
            var innovation = (observations[t] - predictions[t]) * precisions[t];
            for (var i = 0; i < size; i++)
            {
                state[i] = parts[i].Persistence * (state[i] + (covariances[(t * size) + i] * innovation));
            }
        }

        return predictions;
    }
}
