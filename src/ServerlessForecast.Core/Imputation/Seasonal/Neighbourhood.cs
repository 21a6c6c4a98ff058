using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>The other sites whose busy days are this site's too, and their weighted busyness.</summary>
/// <param name="Weights">By site. They sum to 1, or there are none.</param>
internal sealed record Neighbourhood(IReadOnlyDictionary<string, double> Weights, Busyness Busyness)
{
    /// <summary>The correlation of days must be this many standard errors, which chance gives about once in 4,000.</summary>
    private const double LeastEvidence = 3.5;

    public static Neighbourhood Of(Busyness own, IReadOnlyList<Stretch> days, IEnumerable<Neighbour> candidates)
    {
        Vector<double> ByDay(Busyness of, Busyness other) => Vector<double>.Build.DenseOfEnumerable(
            days.Select(day => of.Presence[day.Start] > 0.5 && other.Presence[day.Start] > 0.5 ? of.Day[day.Start] : 0));
        var related = (
            from candidate in candidates
            let busyness = Busyness.Of(candidate.Tallies, days)
            let theirs = ByDay(busyness, own)
            let ours = ByDay(own, busyness)
            where ours * theirs * Math.Sqrt(theirs.Count(value => value != 0)) > LeastEvidence * ours.L2Norm() * theirs.L2Norm()
            select (candidate.Site, Busyness: busyness, Days: theirs)).ToList();
        var weights = related.Count == 0 ? [] : NonNegativeWeights(ByDay(own, own), [.. related.Select(each => each.Days)]);

        double[] Blend(Func<Busyness, double[]> part)
        {
            var sum = Vector<double>.Build.Dense(own.Day.Length);
            foreach (var (neighbour, weight) in related.Zip(weights))
            {
                sum += weight * Vector<double>.Build.Dense(part(neighbour.Busyness));
            }

            return sum.AsArray();
        }

        // Where some are out, those that remain speak for them, up to a point.
        var presence = Blend(each => each.Presence);
        double[] Present(Func<Busyness, double[]> part) => [.. Blend(part).Select((value, t) => value / Math.Max(presence[t], 0.5))];
        return new Neighbourhood(
            related.Zip(weights).Where(each => each.Second > 0).ToDictionary(each => each.First.Site, each => each.Second),
            new Busyness(Blend(each => each.Weeks), Present(each => each.Day), Present(each => each.Hours), presence));
    }

    /// <summary>Least squares with a ridge, which spreads the weight over sites that are alike.</summary>
    private static double[] NonNegativeWeights(Vector<double> target, Vector<double>[] columns)
    {
        var design = Matrix<double>.Build.DenseOfColumnVectors(columns);
        var products = design.TransposeThisAndMultiply(design);
        products.SetDiagonal(1.2 * products.Diagonal());
        var weights = ConstrainedNewton.MaximiseQuadratic(design.TransposeThisAndMultiply(target), products, ParameterSpace.Box(columns.Length, 0, 100));
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => total > 0 ? weight / total : 0);
    }
}
