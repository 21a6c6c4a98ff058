using System.Numerics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>The sinusoids of one segment of a series, and the level that they swing about.</summary>
/// <param name="Roots">One for each sinusoid, the fastest first. None if any root is real.</param>
/// <param name="Level">Its ratio is the level, and its second part the weight that this segment deserves.</param>
internal sealed record LocalRoots(Complex[] Roots, Tally Level)
{
    /// <summary>
    /// Counts swing about a level, which the paper's signals lack. Taking the mean window from every window removes it,
    /// and leaves the space of the sinusoids as it was. The level is what that space leaves of the mean window.
    /// </summary>
    public static LocalRoots Of(ReadOnlySpan<double> segment, int window, int rank)
    {
        var (columns, first) = (segment.Length - window + 1, segment[0]);
        var values = Array.ConvertAll(segment.ToArray(), value => value - first);
        double[] mean = [.. Enumerable.Range(0, window).Select(i => values.Skip(i).Take(columns).Average())];
        var products = SignalSpace.Products(values, window);
        for (var i = 0; i < window; i++)
        {
            Lanes.AddScaled(mean, -columns * mean[i], products[i]);
        }

        var space = SignalSpace.Of(products, rank);
        double[] flat = [.. mean.Select(_ => 1.0)];
        space.AddProjection([.. mean.Select(_ => -1.0)], flat);
        Complex[] roots = [.. space.Roots().Where(root => root.Imaginary > 0).OrderByDescending(root => root.Phase)];
        return new LocalRoots(
            2 * roots.Length == rank ? roots : [],
            new Tally(Lanes.Dot(flat, mean) + (first * flat.Sum()), flat.Sum())
        );
    }
}
