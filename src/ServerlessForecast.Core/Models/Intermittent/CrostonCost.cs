using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// The <see cref="RateCost"/> of a Croston smoother, in one pass over the demands, four at a time. The rate holds for
/// the run of steps from one demand to the next. Unless it lies among that run's targets, which is rare, the run costs
/// its length times the distance to their mean. Not safe for use from several threads.
/// </summary>
internal sealed class CrostonCost
{
    private const int Width = 4;

    private readonly double[] targets;

    // For each demand, padded to whole vectors by demands with empty runs.
    private readonly double[] sizes;
    private readonly double[] gaps;
    private readonly int[] starts;
    private readonly double[] lengths;
    private readonly double[] means;
    private readonly double[] reaches;

    /// <summary>The vectors of the latest pass in which some rate lay among its run's targets.</summary>
    private readonly (int First, uint Lanes, Vector256<double> Rates)[] crossings;

    public CrostonCost(Demands demands)
    {
        targets = RateCost.Targets(demands.Counts);
        var padded = (demands.Sizes.Length + Width - 1) / Width * Width;
        (sizes, gaps, starts) = (new double[padded], new double[padded], new int[padded]);
        (lengths, means, reaches) = (new double[padded], new double[padded], new double[padded]);
        crossings = new (int, uint, Vector256<double>)[padded / Width];
        Array.Fill(gaps, 1);
        for (int i = 0, start = 0; i < demands.Sizes.Length; i++)
        {
            start += demands.Gaps[i];
            var run = targets.AsSpan(start, i + 1 < demands.Gaps.Length ? demands.Gaps[i + 1] : targets.Length - start);
            (sizes[i], gaps[i], starts[i], lengths[i]) = (demands.Sizes[i], demands.Gaps[i], start, run.Length);
            foreach (var target in run)
            {
                means[i] += target / run.Length;
            }

            foreach (var target in run)
            {
                reaches[i] = Math.Max(reaches[i], Math.Abs(target - means[i]));
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    public double Of(CrostonSmoother smoother)
    {
        var (bySize, byGap) = (new Smoothing(smoother.SizeWeight), new Smoothing(smoother.GapWeight));
        var (size, gap) = (bySize.First(smoother.StartSize, sizes), byGap.First(smoother.StartGap, gaps));
        var (byRuns, crossed) = Pass(bySize, byGap, size, gap, smoother.Factor);
        var stepwise = 0.0;
        foreach (ref var crossing in crossings.AsSpan(0, crossed))
        {
            for (var lanes = crossing.Lanes; lanes != 0; lanes &= lanes - 1)
            {
                var lane = (int)uint.TrailingZeroCount(lanes);
                var (rate, demand) = (crossing.Rates[lane], crossing.First + lane);
                foreach (var target in targets.AsSpan(starts[demand], (int)lengths[demand]))
                {
                    stepwise += Math.Abs(rate - target);
                }
            }
        }

        return byRuns + stepwise;
    }

    /// <summary>The padding keeps every load inside its array. Checking that would take much of the pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double first, nint index) =>
        Vector256.LoadUnsafe(ref Unsafe.Add(ref first, index));

    /// <summary>It calls nothing, since a call would drive its state out of the registers.</summary>
    /// <returns>The cost of the runs but for the crossings, and the number of those.</returns>
    [MethodImpl(Lanes.Kernel)]
    private (double Cost, int Crossed) Pass(
        Smoothing bySize,
        Smoothing byGap,
        Vector256<double> firstSizes,
        Vector256<double> firstGaps,
        double factor
    )
    {
        ref var sizeAt = ref sizes[0];
        ref var gapAt = ref gaps[0];
        ref var meanAt = ref means[0];
        ref var reachAt = ref reaches[0];
        ref var lengthAt = ref lengths[0];
        var (size, gap, costs, factors) = (firstSizes, firstGaps, Vector256<double>.Zero, Vector256.Create(factor));
        var (found, crossed, end) = (crossings, 0, (nint)sizes.Length);
        for (nint i = 0; i < end; i += Width)
        {
            if (i > 0)
            {
                (size, gap) = (bySize.Next(size, ref sizeAt, i), byGap.Next(gap, ref gapAt, i));
            }

            var rates = factors * size / gap;
            var distances = Vector256.Abs(rates - Load(ref meanAt, i));
            var isAmongTargets = Vector256.LessThan(distances, Load(ref reachAt, i));
            costs += Vector256.AndNot(distances * Load(ref lengthAt, i), isAmongTargets);
            var lanes = isAmongTargets.ExtractMostSignificantBits();
            found[crossed] = ((int)i, lanes, rates);
            crossed += lanes != 0 ? 1 : 0;
        }

        return (Vector256.Sum(costs), crossed);
    }

    /// <summary>
    /// Smoothing with weight α = 1 − k, by s(i) = k⁴ s(i − 4) + α (x(i) + k x(i − 1) + k² x(i − 2) + k³ x(i − 3)).
    /// </summary>
    private readonly struct Smoothing(double weight)
    {
        private readonly Vector256<double> kept = Vector256.Create(1 - weight);
        private readonly Vector256<double> keptOverAll = Vector256.Create(Math.Pow(1 - weight, Width));

        public Vector256<double> First(double start, double[] values)
        {
            var second = double.Lerp(start, values[1], weight);
            var third = double.Lerp(second, values[2], weight);
            return Vector256.Create(start, second, third, double.Lerp(third, values[3], weight));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Next(Vector256<double> earlier, ref double values, nint i)
        {
            var recent = Vector256.FusedMultiplyAdd(kept, Load(ref values, i - 3), Load(ref values, i - 2));
            recent = Vector256.FusedMultiplyAdd(kept, recent, Load(ref values, i - 1));
            recent = Vector256.FusedMultiplyAdd(kept, recent, Load(ref values, i));
            return Vector256.FusedMultiplyAdd(keptOverAll, earlier, weight * recent);
        }
    }
}
