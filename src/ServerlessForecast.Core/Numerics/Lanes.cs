using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Lets one vector loop cover a span of any length. Lanes follow the index and never the address, so a sum is rounded
/// the same way in every run.
/// </summary>
internal static class Lanes
{
    /// <summary>
    /// For a hot loop. It is optimised from its first call, which a short run needs, and stays a method of its own, so
    /// that it has the registers to itself.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public static int Width => Vector<double>.Count;

    /// <summary>The values from an index on, with <paramref name="padding"/> in the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(ReadOnlySpan<double> values, int index, double padding = 0) =>
        index <= values.Length - Width ? new Vector<double>(values.Slice(index, Width)) : Pad(values[index..], padding);

    /// <summary>Writes the lanes that fit, from an index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(Vector<double> lanes, Span<double> values, int index)
    {
        if (index <= values.Length - Width)
        {
            lanes.CopyTo(values.Slice(index, Width));
        }
        else
        {
            PutSome(lanes, values[index..]);
        }
    }

    /// <summary>The lanes of a value where a count was observed, and 0 where it is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> WhereObserved(Vector<double> counts, Vector<double> value) =>
        Vector.AndNot(value, Vector.IsNaN(counts));

    /// <summary>
    /// For spans of a few vectors, where TensorPrimitives spends most of its time in choosing a path.
    /// </summary>
    [MethodImpl(Kernel)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var these = MemoryMarshal.Cast<double, Vector<double>>(first);
        var those = MemoryMarshal.Cast<double, Vector<double>>(second)[..these.Length];
        var sums = Vector<double>.Zero;
        for (var i = 0; i < these.Length; i++)
        {
            sums += these[i] * those[i];
        }

        var sum = Vector.Sum(sums);
        for (var i = these.Length * Width; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>The least and greatest of some values and zero, in one pass. None may be NaN.</summary>
    [MethodImpl(Kernel)]
    public static (double Least, double Greatest) RangeWithZero(ReadOnlySpan<double> values)
    {
        var (low, high) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < values.Length; i += Width)
        {
            (low, high) = (Vector.MinNative(low, At(values, i)), Vector.MaxNative(high, At(values, i)));
        }

        var (least, greatest) = (0.0, 0.0);
        for (var lane = 0; lane < Width; lane++)
        {
            (least, greatest) = (Math.Min(least, low[lane]), Math.Max(greatest, high[lane]));
        }

        return (least, greatest);
    }

    /// <summary>Adds a multiple of each value to the sum at its index.</summary>
    [MethodImpl(Kernel)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> sums)
    {
        var these = MemoryMarshal.Cast<double, Vector<double>>(values);
        var those = MemoryMarshal.Cast<double, Vector<double>>(sums)[..these.Length];
        for (var i = 0; i < these.Length; i++)
        {
            those[i] += factor * these[i];
        }

        for (var i = these.Length * Width; i < values.Length; i++)
        {
            sums[i] += factor * values[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pad(ReadOnlySpan<double> rest, double padding)
    {
        var lanes = Vector.Create(padding);
        for (var lane = 0; lane < rest.Length; lane++)
        {
            var isLane = Vector.Equals(Vector<long>.Indices, Vector.Create((long)lane));
            lanes = Vector.ConditionalSelect(isLane, Vector.Create(rest[lane]), lanes);
        }

        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutSome(Vector<double> lanes, Span<double> rest)
    {
        for (var lane = 0; lane < rest.Length; lane++)
        {
            rest[lane] = lanes[lane];
        }
    }
}
