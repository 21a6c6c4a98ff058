using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
/// <remarks>Each matrix has a lane for each part, and zeros that pad its rows to whole vectors.</remarks>
internal sealed class LevelSmoother
{
    private readonly Autoregression[] parts;
    private readonly double[] noise;
    private readonly double[] precisions;

    /// <summary>The vectors in a row.</summary>
    private readonly int width;

    private readonly Vector<double>[] persistences;

    /// <summary>For each time, each part's loading.</summary>
    private readonly Vector<double>[] loadings;

    /// <summary>For each time, each part's covariance with the level, given the times before.</summary>
    private readonly Vector<double>[] covariances;

    /// <param name="noise">The variance of each observation; infinite where there is none.</param>
    [MethodImpl(Lanes.Kernel)]
    public LevelSmoother(Autoregression[] parts, double[] noise)
    {
        (this.parts, this.noise, precisions) = (parts, noise, new double[noise.Length]);
        width = (parts.Length + Lanes.Width - 1) / Lanes.Width;
        (persistences, loadings, covariances) = (Rows(1), Rows(noise.Length), Rows(noise.Length));
        var (state, shocks) = (Rows(parts.Length), Rows(parts.Length));
        for (var i = 0; i < parts.Length; i++)
        {
            var (persistence, variance, given) = parts[i];
            Cells(persistences)[i] = persistence;
            Cells(Row(state, i))[i] = variance;
            Cells(Row(shocks, i))[i] = (1 - (persistence * persistence)) * variance;
            var cells = Cells(loadings);
            for (int t = 0, at = i; t < noise.Length; t++, at += width * Lanes.Width)
            {
                cells[at] = given?[t] ?? 1;
            }
        }

        Filter(state, shocks, Carried());
    }

    /// <summary>Without its constant.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double LogLikelihood(double[] observations)
    {
        var (predictions, sum) = (Predictions(observations), Vector<double>.Zero);
        for (var t = 0; t < predictions.Length; t += Lanes.Width)
        {
            var (precision, error) = (Lanes.At(precisions, t), Lanes.At(observations, t) - Lanes.At(predictions, t));
            var isSeen = ~Vector.IsZero(precision);
            var log = Vector.Log(Vector.ConditionalSelect(isSeen, precision, Vector<double>.One));
            sum += isSeen & (log - (precision * (error * error)));
        }

        return Vector.Sum(sum) / 2;
    }

    /// <summary>The level at each time and the variance about it, given the observations before.</summary>
    public (double Mean, double Variance)[] Filtered(double[] observations) =>
        [.. Predictions(observations).Select((mean, t) => (mean, Dot(Row(covariances, t), Row(loadings, t))))];

    /// <summary>
    /// The level at each time, given all observations. Where there is none, any finite number will do.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double[] Means(double[] observations)
    {
        var (levels, pull) = (Predictions(observations), Rows(1));
        for (var t = noise.Length - 1; t >= 0; t--)
        {
            var covariance = Row(covariances, t);
            var loading = Row(loadings, t);
            var innovation =
                precisions[t] == 0 ? 0 : (observations[t] - levels[t] - Dot(covariance, pull)) * precisions[t];
            var shift = Vector<double>.Zero;
            for (var k = 0; k < pull.Length; k++)
            {
                var pulled = pull[k] + (innovation * loading[k]);
                shift += covariance[k] * pulled;
                pull[k] = persistences[k] * pulled;
            }

            levels[t] += Vector.Sum(shift);
        }

        return levels;
    }

    /// <summary>The variance of the level about <see cref="Means"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double[] Variances()
    {
        var (variances, information, weighted) = (new double[noise.Length], Rows(parts.Length), Rows(1));
        var carried = Carried();
        for (var t = noise.Length - 1; t >= 0; t--)
        {
            var covariance = Row(covariances, t);
            var loading = Row(loadings, t);
            Multiply(information, covariance, weighted);
            var (prior, later) = (Dot(covariance, loading), Dot(covariance, weighted));
            var kept = 1 - (prior * precisions[t]);
            variances[t] = Math.Max(0, (prior * kept) - (later * kept * kept));
            for (int i = 0, at = 0; i < parts.Length; i++)
            {
                var own = Cells(loading)[i];
                var across = (own * (1 + (precisions[t] * later))) - Cells(weighted)[i];
                for (var k = 0; k < width; k++, at++)
                {
                    var added = (across * loading[k]) - (own * weighted[k]);
                    information[at] = carried[at] * (information[at] + (precisions[t] * added));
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
        foreach (var (persistence, variance, given) in parts)
        {
            var value = Math.Sqrt(variance) * Deviates.Normal(random);
            var shock = Math.Sqrt(variance * (1 - (persistence * persistence)));
            if (persistence == 1 && given is not null)
            {
                Lanes.AddScaled(given.AsSpan(0, levels.Length), value, levels);
                continue;
            }

            for (var t = 0; t < levels.Length; t++)
            {
                levels[t] += (given?[t] ?? 1) * value;
                value = (persistence * value) + (shock > 0 ? shock * Deviates.Normal(random) : 0);
            }
        }

        for (var t = 0; t < levels.Length; t++)
        {
            observations[t] = precisions[t] == 0 ? 0 : levels[t] + (Math.Sqrt(noise[t]) * Deviates.Normal(random));
        }

        Lanes.AddScaled(Means(observations), -1, levels);
        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Cells(Span<Vector<double>> rows) => MemoryMarshal.Cast<Vector<double>, double>(rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<Vector<double>> a, ReadOnlySpan<Vector<double>> b)
    {
        var sums = Vector<double>.Zero;
        for (var k = 0; k < a.Length; k++)
        {
            sums += a[k] * b[k];
        }

        return Vector.Sum(sums);
    }

    /// <summary>Writes the product of a symmetric matrix and a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Vector<double>[] matrix, Span<Vector<double>> row, Span<Vector<double>> product)
    {
        var factors = Cells(row);
        for (var k = 0; k < product.Length; k++)
        {
            var sum = Vector<double>.Zero;
            for (int i = 0, at = k; at < matrix.Length; i++, at += product.Length)
            {
                sum = Vector.MultiplyAddEstimate(Vector.Create(factors[i]), matrix[at], sum);
            }

            product[k] = sum;
        }
    }

    /// <summary>Finds the covariances and the precisions.</summary>
    /// <param name="state">The parts' covariance matrix at the first time.</param>
    /// <param name="shocks">What each step adds to it.</param>
    [MethodImpl(Lanes.Kernel)]
    private void Filter(Vector<double>[] state, Vector<double>[] shocks, Vector<double>[] carried)
    {
        for (var t = 0; t < noise.Length; t++)
        {
            var covariance = Row(covariances, t);
            Multiply(state, Row(loadings, t), covariance);
            precisions[t] = 1 / (noise[t] + Dot(covariance, Row(loadings, t)));
            var factors = Cells(covariance);
            for (var k = 0; k < covariance.Length; k++)
            {
                var gains = precisions[t] * covariance[k];
                for (int i = 0, at = k; at < state.Length; i++, at += covariance.Length)
                {
                    state[at] = (carried[at] * (state[at] - (factors[i] * gains))) + shocks[at];
                }
            }
        }
    }

    private Vector<double>[] Rows(int count) => new Vector<double>[count * width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(Vector<double>[] rows, int row) => rows.AsSpan(row * width, width);

    /// <summary>The share of each pair's covariance that lasts to the next time.</summary>
    [MethodImpl(Lanes.Kernel)]
    private Vector<double>[] Carried()
    {
        var carried = Rows(parts.Length);
        for (var at = 0; at < carried.Length; at++)
        {
            carried[at] = parts[at / width].Persistence * persistences[at % width];
        }

        return carried;
    }

    [MethodImpl(Lanes.Kernel)]
    private double[] Predictions(double[] observations)
    {
        var (predictions, state) = (new double[noise.Length], Rows(1));
        for (var t = 0; t < noise.Length; t++)
        {
            var covariance = Row(covariances, t);
            predictions[t] = Dot(state, Row(loadings, t));
            var innovation = precisions[t] == 0 ? 0 : (observations[t] - predictions[t]) * precisions[t];
            for (var k = 0; k < state.Length; k++)
            {
                state[k] = persistences[k] * (state[k] + (innovation * covariance[k]));
            }
        }

        return predictions;
    }
}
