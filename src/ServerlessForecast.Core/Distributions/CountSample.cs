using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// Counts that are arranged for many evaluations of their <see cref="CountLikelihood"/>. A zero needs no logarithm,
/// and equal counts share their gamma functions.
/// </summary>
internal sealed class CountSample
{
    private readonly int[] busySteps;
    private readonly double[] busyCounts;
    private readonly double[] busyMeans;
    private readonly Dictionary<double, int> frequencies = [];
    private (double Dispersion, double Sum) countTerms = (double.NaN, 0);

    /// <param name="counts">NaN is an outage.</param>
    public CountSample(ReadOnlySpan<double> counts)
    {
        var steps = new List<int>();
        for (var t = 0; t < counts.Length; t++)
        {
            if (counts[t] > 0)
            {
                steps.Add(t);
                CollectionsMarshal.GetValueRefOrAddDefault(frequencies, counts[t], out _)++;
            }
        }

        (busySteps, busyCounts, busyMeans) = ([.. steps], new double[steps.Count], new double[steps.Count]);
        Gather(counts, busyCounts);
    }

    /// <summary>The sum of <see cref="CountLikelihood.CountTerm"/>.</summary>
    public double CountTerms(double dispersion)
    {
        if (dispersion != countTerms.Dispersion)
        {
            countTerms = (
                dispersion,
                frequencies.Sum(each => each.Value * CountLikelihood.CountTerm(each.Key, dispersion))
            );
        }

        return countTerms.Sum;
    }

    /// <param name="counts">Those that the sample was made from.</param>
    /// <param name="means">Above zero.</param>
    [MethodImpl(Lanes.Kernel)]
    public double LogLikelihood(ReadOnlySpan<double> counts, ReadOnlySpan<double> means, double dispersion)
    {
        Gather(means, busyMeans);
        var sum = Vector<double>.Zero;
        for (var i = 0; i < busyMeans.Length; i += Lanes.Width)
        {
            sum += Lanes.At(busyCounts, i) * Vector.Log(Lanes.At(busyMeans, i, 1));
        }

        for (var t = 0; t < counts.Length; t += Lanes.Width)
        {
            var count = Lanes.At(counts, t, double.NaN);
            sum -= Lanes.WhereObserved(count, CountLikelihood.Normaliser(count, Lanes.At(means, t), dispersion));
        }

        return Vector.Sum(sum) + CountTerms(dispersion);
    }

    private void Gather(ReadOnlySpan<double> byStep, Span<double> busy)
    {
        for (var i = 0; i < busySteps.Length; i++)
        {
            busy[i] = byStep[busySteps[i]];
        }
    }
}
