using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Blends the donors' residuals, each as far as it is correlated with this site's. Each time scale has its own weights.
/// </summary>
/// <param name="Level">The donors' slow course; null if none is related.</param>
/// <param name="Day">As in <see cref="ResidualScales"/>, like the rest. All are zero if no donor is related.</param>
internal sealed record DonorBlend(DonorLevel? Level, double[] Day, double[] Hours, double[] Step, double[] Presence)
{
    /// <summary>The correlation must be this many standard errors, which chance gives about once in 4,000.</summary>
    private const double LeastZScore = 3.5;

    /// <summary>On the diagonal. Donors are nearly collinear, and without it one would take all the weight.</summary>
    private const double RidgeFactor = 1.2;

    /// <summary>A bound that the solver needs, far above any real weight.</summary>
    private const double MostWeight = 100;

    /// <summary>
    /// With less of a day observed, a residual is mostly its prior: it is neither fitted to nor scaled up.
    /// </summary>
    private const double LeastPresence = 0.5;

    /// <summary>Smoothed hours overlap, so only every fourth is new evidence.</summary>
    private const int WindowsPerDay = 6;

    public static DonorBlend Of(ResidualScales own, IReadOnlyList<Stretch> days, ResidualScales[] others)
    {
        var byDay = Weights(own, others, [.. days.Select(day => day.Start)], each => each.Day);

        var apart = Math.Max(1, own.Day.Length / days.Count / WindowsPerDay);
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
                    .Zip(Sum(weights, each => each.Presence), (value, presence) =>
                        value / Math.Max(presence, LeastPresence)
                    ),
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
    /// Weights that are not negative and sum to 1, or are all 0: non-negative least squares over the related sites,
    /// with a ridge penalty that spreads the weight over sites that are alike.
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
                shared[i] =
                    of.Presence[steps[i]] > LeastPresence && other.Presence[steps[i]] > LeastPresence
                        ? values[steps[i]]
                        : 0;
            }

            return Vector<double>.Build.Dense(shared);
        }

        var related = (
            from each in others.Index()
            let theirs = Where(each.Item, own)
            let ours = Where(own, each.Item)
            where
                ours * theirs * Math.Sqrt(steps.Length - theirs.AsArray().AsSpan().Count(0.0))
                > LeastZScore * Math.Sqrt(ours * ours * (theirs * theirs))
            select (each.Index, Values: theirs)
        ).ToList();
        var weights = new double[others.Length];
        if (related.Count > 0)
        {
            var design = Matrix<double>.Build.DenseOfColumnVectors(related.Select(each => each.Values));
            var products = design.TransposeThisAndMultiply(design);
            products.SetDiagonal(RidgeFactor * products.Diagonal());
            var fitted = ConstrainedNewton.MaximiseQuadratic(
                design.TransposeThisAndMultiply(Where(own, own)),
                products,
                ParameterSpace.Box(related.Count, 0, MostWeight)
            );
            foreach (var (each, weight) in related.Zip(fitted))
            {
                weights[each.Index] = weight / fitted.Sum();
            }
        }

        return weights;
    }
}
