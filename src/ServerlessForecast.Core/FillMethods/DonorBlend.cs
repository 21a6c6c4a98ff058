using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Blends other sites' residuals, each as far as it goes with this site's. Each time scale has its own weights.
/// </summary>
/// <param name="Level">The donors' slow course; null if none is related.</param>
/// <param name="Day">As in <see cref="ResidualScales"/>, like the rest. All are zero if no donor is related.</param>
internal sealed record DonorBlend(DonorLevel? Level, double[] Day, double[] Hours, double[] Step, double[] Presence)
{
    /// <summary>The correlation must be this many standard errors, which chance gives about once in 4,000.</summary>
    private const double LeastEvidence = 3.5;

    public static DonorBlend Of(ResidualScales own, IReadOnlyList<Stretch> days, ResidualScales[] others)
    {
        var byDay = Weights(own, others, [.. days.Select(day => day.Start)], each => each.Day);

        // Smoothed hours overlap, so only every fourth is new evidence.
        var apart = Math.Max(1, own.Day.Length / days.Count / 6);
        var byHour = Weights(
            own,
            others,
            [.. Enumerable.Range(0, own.Day.Length / apart).Select(i => i * apart)],
            each => each.Hours
        );

        var byStep = Weights(own, others, [.. Enumerable.Range(0, own.Day.Length)], each => each.Step);

        double[] Sum(double[] weights, Func<ResidualScales, double[]> part)
        {
            var sum = new double[own.Day.Length];
            foreach (var (other, weight) in others.Zip(weights))
            {
                Lanes.AddScaled(part(other), weight, sum);
            }

            return sum;
        }

        // Where some are out, those that remain speak for them, up to a point.
        double[] Present(double[] weights, Func<ResidualScales, double[]> part) =>
            [
                .. Sum(weights, part)
                    .Zip(Sum(weights, each => each.Presence), (value, presence) => value / Math.Max(presence, 0.5)),
            ];
        return new DonorBlend(
            DonorLevel.Of(others, byDay, [.. days.Select(day => day.Start)]),
            Present(byDay, each => each.Day),
            Present(byHour, each => each.Hours),
            Present(byStep, each => each.Step),
            Sum(byDay, each => each.Presence)
        );
    }

    /// <summary>
    /// Weights that are not negative and sum to 1, or are all 0: least squares over the related sites, with a ridge
    /// that spreads the weight over sites that are alike.
    /// </summary>
    public static double[] Weights(
        ResidualScales own,
        ResidualScales[] others,
        int[] steps,
        Func<ResidualScales, double[]> part
    )
    {
        Vector<double> Where(ResidualScales of, ResidualScales other)
        {
            var (values, shared) = (part(of), new double[steps.Length]);
            for (var i = 0; i < shared.Length; i++)
            {
                shared[i] = of.Presence[steps[i]] > 0.5 && other.Presence[steps[i]] > 0.5 ? values[steps[i]] : 0;
            }

            return Vector<double>.Build.Dense(shared);
        }

        var related = (
            from each in others.Index()
            let theirs = Where(each.Item, own)
            let ours = Where(own, each.Item)
            where
                ours * theirs * Math.Sqrt(steps.Length - theirs.AsArray().AsSpan().Count(0.0))
                > LeastEvidence * Math.Sqrt(ours * ours * (theirs * theirs))
            select (each.Index, Values: theirs)
        ).ToList();
        var weights = new double[others.Length];
        if (related.Count > 0)
        {
            var design = Matrix<double>.Build.DenseOfColumnVectors(related.Select(each => each.Values));
            var products = design.TransposeThisAndMultiply(design);
            products.SetDiagonal(1.2 * products.Diagonal());
            var fitted = ConstrainedNewton.MaximiseQuadratic(
                design.TransposeThisAndMultiply(Where(own, own)),
                products,
                ParameterSpace.Box(related.Count, 0, 100)
            );
            foreach (var (each, weight) in related.Zip(fitted))
            {
                weights[each.Index] = weight / fitted.Sum();
            }
        }

        return weights;
    }
}
