using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The transitions on which an INAR likelihood is conditioned. Sparse counts repeat, so each distinct transition is
/// held once, with its frequency.
/// </summary>
internal sealed class InarSample
{
    /// <summary>A transition's key gives this many bits to each count. Larger counts hardly repeat.</summary>
    private const int KeyBits = 12;

    private readonly int order;

    /// <summary>For each batch of a vector's width: the frequencies, the counts and then each lag's counts.</summary>
    private readonly Memory<double> batches;

    /// <summary>Whether no count is too large to be a lag of <see cref="InarConvolution"/>.</summary>
    private readonly bool isModest;

    private readonly CountSeries series;

    /// <summary>A step of each distinct transition.</summary>
    private readonly (int Step, int Frequency)[] transitions;

    public InarSample(CountSeries series, int order)
        : this(series, order, order, StepsOf(series, order)) { }

    private InarSample(CountSeries series, int order, int window, ReadOnlySpan<(int Step, int Frequency)> steps)
    {
        (this.series, this.order, Window) = (series, order, window);
        var counts = series.Values;
        var distinct = new Dictionary<long, (int Step, int Frequency)>();
        foreach (var (step, frequency) in steps)
        {
            ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(distinct, Key(counts, step), out _);
            (seen, Terms) = ((step, seen.Frequency + frequency), Terms + frequency);
        }

        isModest = series.Summary.Total <= InarConvolution.LargestLagged;
        transitions = [.. distinct.Values];
        batches = Pack(counts, [.. transitions]);
    }

    /// <summary>A step enters if it and this many before it were observed.</summary>
    public int Window { get; }

    /// <summary>The number of steps that enter.</summary>
    public int Terms { get; }

    /// <summary>The same steps, for an order no higher. Orders compare fairly only under one window.</summary>
    public InarSample OfOrder(int lower) => lower == order ? this : new(series, lower, Window, transitions);

    /// <summary>The log-likelihood, its gradient and the observed information.</summary>
    public Quadratic Expand(double[] parameters) => Expand(parameters, squaresScores: false);

    public double?[] Errors(double[] parameters) =>
        StandardErrors.Sandwich(
            Expand(parameters).Information,
            Expand(parameters, squaresScores: true).Information,
            ParameterSpace.Stationary(order).Interior(parameters)
        );

    private static Span<(int Step, int Frequency)> StepsOf(CountSeries series, int window)
    {
        var counts = series.Values;
        var (steps, found) = (new (int, int)[series.Summary.Observed], 0);
        for (int t = 0, run = 0; t < counts.Length; t++)
        {
            run = double.IsNaN(counts[t]) ? 0 : run + 1;
            if (run > window)
            {
                steps[found++] = (t, 1);
            }
        }

        return steps.AsSpan(0, found);
    }

    /// <summary>
    /// Sorts by count. A batch of small counts holds one count only, so it may end in spare lanes, which repeat its
    /// last transition with no weight.
    /// </summary>
    private Memory<double> Pack(ReadOnlySpan<double> counts, (int Step, int Frequency)[] transitions)
    {
        var sizes = new double[transitions.Length];
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = counts[transitions[i].Step];
        }

        Array.Sort(sizes, transitions);
        var width = Lanes.Width;
        var packed = new double[((sizes.Length / width) + InarConvolution.Largest + 2) * width * (order + 2)];
        var length = 0;
        for (var next = 0; next < sizes.Length; length += width * (order + 2))
        {
            var limit = sizes[next] <= InarConvolution.Largest ? sizes[next] : double.PositiveInfinity;
            for (var lane = 0; lane < width; lane++)
            {
                packed[length + lane] = next < sizes.Length && sizes[next] <= limit ? transitions[next++].Frequency : 0;
                for (var lag = 0; lag <= order; lag++)
                {
                    packed[length + lane + ((1 + lag) * width)] = counts[transitions[next - 1].Step - lag];
                }
            }
        }

        return packed.AsMemory(0, length);
    }

    /// <summary>Equal for equal transitions of small counts, and otherwise the step's own.</summary>
    private long Key(ReadOnlySpan<double> counts, int step)
    {
        var key = 0L;
        foreach (var count in counts[(step - order)..(step + 1)])
        {
            if (count >= 1 << KeyBits)
            {
                return Scramble(~step);
            }

            key = (key << KeyBits) + (int)count;
        }

        return Scramble(key);
    }

    /// <summary>An odd factor keeps keys distinct, and spreads them over a dictionary's buckets.</summary>
    private static long Scramble(long key) => key * 0x1E3779B97F4A7C15;

    [MethodImpl(Lanes.Kernel)]
    private Quadratic Expand(double[] parameters, bool squaresScores)
    {
        var (transition, convolution, size) = (new InarTransition(order), new InarConvolution(parameters), order + 1);
        var (first, second) = (transition.First, transition.Second);
        var (slopes, curvatures) = (new Vector<double>[size], new Vector<double>[size * size]);
        var value = Vector<double>.Zero;
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(batches.Span);
        for (; !lanes.IsEmpty; lanes = lanes[(order + 2)..])
        {
            var (frequency, count) = (lanes[0], lanes[1]);
            var lagged = lanes.Slice(2, order);
            var logs =
                isModest && count[0] <= InarConvolution.Largest
                    ? convolution.LogProbabilities((int)count[0], lagged, first, second)
                    : transition.LogProbabilities(count, lagged, parameters);
            value += frequency * logs;
            for (var i = 0; i < size; i++)
            {
                slopes[i] += frequency * first[i];
                for (var j = 0; j <= i; j++)
                {
                    var square = first[i] * first[j];
                    var curvature = squaresScores ? square : square - second[(i * size) + j];
                    curvatures[(i * size) + j] += frequency * curvature;
                }
            }
        }

        var (gradient, information) = (new double[size], new double[size, size]);
        for (var i = 0; i < size; i++)
        {
            gradient[i] = Vector.Sum(slopes[i]);
            for (var j = 0; j <= i; j++)
            {
                information[i, j] = information[j, i] = Vector.Sum(curvatures[(i * size) + j]);
            }
        }

        return new Quadratic(Vector.Sum(value), gradient, information);
    }
}
