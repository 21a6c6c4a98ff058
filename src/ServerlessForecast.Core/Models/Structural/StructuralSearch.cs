namespace ServerlessForecast.Core.Models.Structural;

/// <summary>
/// Bayesian model averaging. It climbs a coarse grid of <see cref="VarianceRatios"/> by their marginal likelihood, and
/// weighs the settings that it tried by that. A short history cannot tell them apart, and their average forecasts
/// better than the best of them.
/// </summary>
internal static class StructuralSearch
{
    /// <summary>A setting with less than this share of the best one's probability is left out.</summary>
    private const double Negligible = 0.05;

    /// <summary>No season is one setting where a season is many, so it gets the prior odds of several.</summary>
    private const double NoSeasonOdds = 4;

    /// <summary>
    /// The values of each of the <see cref="VarianceRatios"/>, in order, about evenly spaced on a log scale.
    /// </summary>
    private static readonly double[][] Grid =
    [
        [0.003, 0.02, 0.1, 0.4, 1.5, 6],
        [1e-5, 1e-3, 0.01, 0.1],
        [0, 0.3, 1, 4, 16, 64, 256],
        [0.5, 2, 4],
        [10, 60, 1000],
    ];

    /// <returns>The likeliest first.</returns>
    public static StructuralEstimate[] Run(StructuralTerms terms, double[] logs)
    {
        var (centre, observed) = (logs.Where(double.IsFinite).Average(), logs.Count(double.IsFinite));
        var centred = Array.ConvertAll(logs, log => double.IsNaN(log) ? 0 : log - centre);
        var tried = new Dictionary<VarianceRatios, (double LogPosterior, double Noise)>();
        double Try(int[] at)
        {
            var ratios = new VarianceRatios(
                Grid[0][at[0]],
                Grid[1][at[1]],
                Grid[2][at[2]],
                Grid[3][at[2] == 0 ? 0 : at[3]],
                Grid[4][at[2] == 0 ? 0 : at[4]]
            );
            if (!tried.TryGetValue(ratios, out var result))
            {
                // The noise's variance is integrated out, and the diffuse level takes one degree of freedom.
                var (determinant, squares) = (0.0, 1e-12);
                foreach (var (t, (mean, variance)) in terms.Filter(ratios, logs).Filtered(centred).Index())
                {
                    determinant += double.IsNaN(logs[t]) ? 0 : Math.Log(1 + variance);
                    squares += double.IsNaN(logs[t]) ? 0 : (centred[t] - mean) * (centred[t] - mean) / (1 + variance);
                }

                var prior = ratios.Season == 0 ? Math.Log(NoSeasonOdds) : 0;
                tried[ratios] = result = (
                    prior - ((determinant + ((observed - 1) * Math.Log(squares))) / 2),
                    squares / (observed - 3)
                );
            }

            return result.LogPosterior;
        }

        int[] best = [2, 1, 3, 1, 1];
        while (Neighbours(best).MaxBy(Try) is { } next && Try(next) > Try(best))
        {
            best = next;
        }

        StructuralEstimate[] kept =
        [
            .. tried
                .Select(each => new StructuralEstimate(
                    each.Key,
                    centre,
                    each.Value.Noise,
                    Math.Exp(each.Value.LogPosterior - tried.Values.Max(other => other.LogPosterior))
                ))
                .Where(each => each.Weight >= Negligible)
                .OrderByDescending(each => each.Weight),
        ];
        var total = kept.Sum(each => each.Weight);
        return Array.ConvertAll(kept, each => each with { Weight = each.Weight / total });
    }

    /// <summary>
    /// One step along each axis, or along the level and the season at once, which is a change in the noise.
    /// </summary>
    private static IEnumerable<int[]> Neighbours(int[] at) =>
        from move in new int[][]
        {
            [1, 0, 0, 0, 0],
            [0, 1, 0, 0, 0],
            [0, 0, 1, 0, 0],
            [0, 0, 0, 1, 0],
            [0, 0, 0, 0, 1],
            [1, 0, 1, 0, 0],
        }
        from sign in new[] { -1, 1 }
        select at.Select((place, axis) => Math.Clamp(place + (sign * move[axis]), 0, Grid[axis].Length - 1)).ToArray();
}
