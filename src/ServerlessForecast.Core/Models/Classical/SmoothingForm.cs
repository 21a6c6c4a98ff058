using System.Numerics.Tensors;
using MathNet.Numerics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>One member of the ETS family.</summary>
/// <param name="Period">1 for no season.</param>
internal sealed record SmoothingForm(bool HasRelativeErrors, bool HasTrend, bool IsDamped, int Period, bool Multiplies)
{
    /// <summary>The first line goes through this many values, as in Hyndman, Koehler, Ord and Snyder (2008).</summary>
    private const int LeastStartValues = 10;

    /// <summary>
    /// The textbook start: the first cycle gives the level and the indices, and the second gives the slope.
    /// </summary>
    public Smoother SimpleStart(double[] values)
    {
        var level = values[..Period].Average();
        return new Smoother(0, level)
        {
            Slope = HasTrend ? (values[Period..(2 * Period)].Average() - level) / Period : 0,
            Indices = [.. values[..Period].Select(value => Without(value, level))],
            IsMultiplicative = Multiplies,
        };
    }

    /// <summary>
    /// Indices from a classical decomposition of the whole series, and a line through its first adjusted values.
    /// </summary>
    public Smoother DecomposedStart(double[] values)
    {
        var indices = Period == 1 ? [0] : Indices(values);
        double[] first =
        [
            .. values
                .Take(Math.Max(LeastStartValues, 2 * Period))
                .Select((value, t) => Without(value, indices[t % Period])),
        ];
        var (level, slope) = HasTrend ? Fit.Line(Generate.LinearRange(1, first.Length), first) : (first.Average(), 0);
        var isUsable = level > 0 || !(Multiplies || HasRelativeErrors);
        return new Smoother(0, isUsable ? level : first[0])
        {
            Slope = isUsable ? slope : 0,
            Indices = indices,
            IsMultiplicative = Multiplies,
        };
    }

    /// <summary>Writes one-step errors, scaled as <see cref="Gaussian"/> needs; NaN for an invalid smoother.</summary>
    public void Errors(Smoother smoother, Observations data, Span<double> errors)
    {
        using var work = new Workspace(1, errors.Length);
        var fits = work[0].Span;
        smoother.Fits(data.Values, fits);
        if ((Multiplies || HasRelativeErrors) && !(TensorPrimitives.Min<double>(fits) > 0))
        {
            errors.Fill(double.NaN);
            return;
        }

        if (HasRelativeErrors)
        {
            TensorPrimitives.Log(fits, errors);
            var typical = Math.Exp(TensorPrimitives.Sum<double>(data.Mask(errors)) / data.Observed);
            TensorPrimitives.Divide(data.Values, fits, errors);
            TensorPrimitives.Subtract(errors, 1, errors);
            TensorPrimitives.Multiply(errors, typical, errors);
        }
        else
        {
            TensorPrimitives.Subtract(data.Values, fits, errors);
        }

        data.Mask(errors);
    }

    private double Without(double value, double part) => Multiplies ? value / part : value - part;

    private double[] Indices(double[] values)
    {
        var (sums, sizes, half) = (new double[Period], new int[Period], Period / 2);
        var window = values[..(2 * half)].Sum();
        for (var t = half; t + half < values.Length; window -= values[t++ - half])
        {
            // A centred average over an even period gives half the weight to each end.
            window += values[t + half];
            var ends = Period % 2 == 0 ? (values[t - half] + values[t + half]) / 2 : 0;
            sums[t % Period] += Without(values[t], (window - ends) / Period);
            sizes[t % Period]++;
        }

        double[] means = [.. sums.Select((sum, place) => sum / sizes[place])];
        var overall = means.Average();
        return [.. means.Select(mean => Without(mean, overall))];
    }
}
