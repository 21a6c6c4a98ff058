using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Additive;

/// <summary>
/// The matrix X′ V⁻¹ X of some terms. A row has two entries in each, so it is summed by pairs of terms.
/// </summary>
internal static class Information
{
    /// <returns>Only the diagonal and what lies below it are whole.</returns>
    public static double[,] Of(IReadOnlyList<SmoothTerm> terms, DayErrors errors)
    {
        var starts = Starts(terms);
        var information = SharedByDay(terms, starts, errors);
        for (var j = 0; j < terms.Count; j++)
        {
            for (var k = 0; k <= j; k++)
            {
                AddProducts(terms[j], terms[k], errors.Weights, information, starts[j], starts[k]);
            }
        }

        return information;
    }

    /// <summary>The place of each term's first coefficient, and then the number of coefficients.</summary>
    public static int[] Starts(IReadOnlyList<SmoothTerm> terms)
    {
        var starts = new int[terms.Count + 1];
        for (var j = 0; j < terms.Count; j++)
        {
            starts[j + 1] = starts[j] + terms[j].Size;
        }

        return starts;
    }

    private static double[,] SharedByDay(IReadOnlyList<SmoothTerm> terms, int[] starts, DayErrors errors)
    {
        using var sums = new Workspace(starts[^1], errors.Days.Length);
        var row = new double[starts[^1]];
        foreach (var (d, day) in errors.Days.Index())
        {
            Array.Clear(row);
            for (var j = 0; j < terms.Count; j++)
            {
                terms[j].Project(day.Start, errors.Weights.AsSpan(day.Start..day.End), row.AsSpan(starts[j]));
            }

            sums.SetRow(d, row);
        }

        return CrossProducts.Of(
            sums.Take(row.Length, errors.Days.Length),
            Array.ConvertAll(errors.Shared, each => -each)
        );
    }

    [MethodImpl(Lanes.Kernel)]
    private static void AddProducts(
        SmoothTerm one,
        SmoothTerm other,
        double[] weights,
        double[,] sums,
        int top,
        int left
    )
    {
        // A cell holds the four products of the two pairs of entries: those of the low one, and those of the high one.
        var (these, those, width) = (one.Rows, other.Rows, other.Size);
        var cells = new (Vector128<double> Low, Vector128<double> High)[one.Size * width];
        for (var i = 0; i < weights.Length; i++)
        {
            var (a, b) = (these[i], those[i]);
            var pair = weights[i] * Vector128.Create((double)b.Low, b.High);
            ref var cell = ref cells[(a.Index * width) + b.Index];
            cell.Low += a.Low * pair;
            cell.High += a.High * pair;
        }

        for (var a = 0; a < one.Size - 1; a++)
        {
            for (var b = 0; b < width - 1; b++)
            {
                var (low, high) = cells[(a * width) + b];
                sums[top + a, left + b] += low[0];
                sums[top + a, left + b + 1] += low[1];
                sums[top + a + 1, left + b] += high[0];
                sums[top + a + 1, left + b + 1] += high[1];
            }
        }
    }
}
