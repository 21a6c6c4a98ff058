using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>The weights that a user fixed. <paramref name="Beta"/> is Holt's, a share of the level's.</summary>
/// <param name="StartsSimply">Whether the first values give the starting state, which is then not estimated.</param>
internal sealed record FixedWeights(double? Alpha, double? Beta, double? Gamma, double? Phi, bool StartsSimply);

/// <summary>
/// Estimates one form of exponential smoothing. A point holds α, β / α, γ / (1 − α), φ, the level, the slope and all
/// indices but the last, so that the usual region of the weights is a box.
/// </summary>
internal sealed class SmoothingSearch
{
    private const int FirstIndex = 6;

    /// <summary>A longer cycle has too many indices to search, and keeps those of the decomposition.</summary>
    private const int MostSearchedIndices = 12;

    /// <summary>A series longer than this has a likelihood regular enough for one start.</summary>
    private const int Short = 500;

    // The usual range of φ, in which a damped trend can be told from none and from a straight one, and a start in it.
    private const double LeastDamping = 0.8;
    private const double MostDamping = 0.98;
    private const double StartDamping = 0.95;

    // In log-likelihood. A long series costs more at each step, and its estimates are sharper.
    private const double ShortTolerance = 1e-3;
    private const double LongTolerance = 0.05;

    private readonly SmoothingForm form;
    private readonly FixedWeights given;
    private readonly Observations data;
    private readonly Smoother start;
    private readonly double scale;
    private readonly int[] free;

    public SmoothingSearch(SmoothingForm form, FixedWeights given, Observations data)
    {
        (this.form, this.given, this.data, scale) = (form, given, data, data.Scale);
        start = given.StartsSimply ? form.SimpleStart(data.Values) : form.DecomposedStart(data.Values);
        bool[] isFree =
        [
            given.Alpha is null,
            given.Beta is null && form.HasTrend,
            given.Gamma is null && form.Period > 1,
            given.Phi is null && form.IsDamped,
            !given.StartsSimply,
            !given.StartsSimply && form.HasTrend,
        ];
        free = [.. Enumerable.Range(0, FirstIndex).Where(i => isFree[i])];
    }

    /// <summary>Searches the weights, the level and the slope.</summary>
    /// <param name="simpler">The fit of this form with less of a trend, to start from.</param>
    public SmoothingEstimate Run(SmoothingEstimate? simpler)
    {
        double[] Point(double alpha, double beta, double gamma) =>
            [alpha, form.HasTrend ? beta : 0, form.Period > 1 ? gamma : 0, form.IsDamped ? StartDamping : 1, 0, 0];
        List<double[]> starts = [];
        if (simpler is { Point: var near, Smoother.Level: var level } && !given.StartsSimply)
        {
            var (moved, flat) = ((level - start.Level) / scale, -start.Slope / scale);
            starts.Add([.. Point(near[0], 0, near[2])[..4], moved, flat]);
        }

        if (starts.Count == 0 || data.Values.Length <= Short)
        {
            double[][] trials = [Point(0.02, 0.01, 0.02), Point(0.2, 0.05, 0.05), Point(0.7, 0.05, 0.05)];
            starts.Add(trials.MinBy(trial => At(trial).Aicc)!);
        }

        return starts.Select(point => Climb(point, free)).MinBy(each => each.Aicc)!;
    }

    /// <summary>
    /// Searches a short cycle's starting indices too, if each is mostly observed. Errors at filled values are not
    /// counted but do move the state, so a free index there could push the level anywhere, and no forecast would follow
    /// it.
    /// </summary>
    public SmoothingEstimate Refine(SmoothingEstimate estimate) =>
        given.StartsSimply
        || form.Period is 1 or > MostSearchedIndices
        || data.Gaps.CountBy(t => t % form.Period).Any(place => 2 * place.Value * form.Period > data.Values.Length)
            ? estimate
            : Climb(
                [.. estimate.Point, .. new double[form.Period - 1]],
                [.. free, .. Enumerable.Range(FirstIndex, form.Period - 1)]
            );

    private static (double Lower, double Upper) Bounds(int entry) =>
        entry switch
        {
            0 => (1e-4, 1 - 1e-4),
            1 or 2 => (0, 1),
            3 => (LeastDamping, MostDamping),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

    private SmoothingEstimate Climb(double[] from, int[] entries)
    {
        double[] Whole(double[] part)
        {
            var point = (double[])from.Clone();
            for (var i = 0; i < entries.Length; i++)
            {
                point[entries[i]] = part[i];
            }

            return point;
        }

        var space = ParameterSpace.Box(entries.Length, 0, 0) with
        {
            Lower = [.. entries.Select(entry => Bounds(entry).Lower)],
            Upper = [.. entries.Select(entry => Bounds(entry).Upper)],
        };
        var best = Gaussian.Maximise(
            (part, errors) => form.Errors(SmootherAt(Whole(part)), data, errors),
            data.Values.Length,
            [.. entries.Select(entry => from[entry])],
            space,
            tolerance: data.Values.Length <= Short ? ShortTolerance : LongTolerance
        );
        return At(Whole(best));
    }

    private SmoothingEstimate At(double[] point)
    {
        var smoother = SmootherAt(point);
        var parameters = free.Length + (given.StartsSimply ? 0 : form.Period - 1) + 1;
        using var errors = new Workspace(1, data.Values.Length);
        form.Errors(smoother, data, errors[0].Span);
        var likelihood = Gaussian.Likelihood(errors[0].Span, data.Observed, parameters, scale);
        return new SmoothingEstimate(form, smoother, likelihood, point);
    }

    /// <summary>The states in a point are changes to the start, in units of the series' spread.</summary>
    private Smoother SmootherAt(double[] point)
    {
        var alpha = given.Alpha ?? point[0];
        var indices = point.Length > FirstIndex ? [.. start.Indices] : start.Indices;
        for (var i = FirstIndex; i < point.Length; i++)
        {
            var change = form.Multiplies ? point[i] : point[i] * scale;
            indices[i - FirstIndex] += change;
            indices[^1] -= change;
        }

        return start with
        {
            Alpha = alpha,
            Beta = form.HasTrend ? alpha * (given.Beta ?? point[1]) : 0,
            Gamma = form.Period > 1 ? given.Gamma ?? ((1 - alpha) * point[2]) : 0,
            Phi = form.IsDamped ? given.Phi ?? point[3] : 1,
            Level = start.Level + (point[4] * scale),
            Slope = start.Slope + (point[5] * scale),
            Indices = indices,
        };
    }
}
