using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>How many terms of each kind a seasonal ARMA process has.</summary>
internal readonly record struct ArmaOrder(int P, int Q, int SeasonalP, int SeasonalQ, bool HasMean)
{
    /// <summary>The number of each kind of term, in the order in which a point holds them.</summary>
    public int[] Sizes => [P, Q, SeasonalP, SeasonalQ, HasMean ? 1 : 0];

    public int Size => Sizes.Sum();

    /// <summary>Cuts a point into its five kinds of term.</summary>
    public double[][] Split(double[] point)
    {
        var next = 0;
        return Array.ConvertAll(Sizes, size => point[next..(next += size)]);
    }
}

/// <summary>
/// The process Ar(B) SeasonalAr(Bᵐ) (y − Mean) = Ma(B) SeasonalMa(Bᵐ) ε, with each factor a
/// <see cref="LagPolynomial"/>. So a moving average weight has the opposite sign to R's.
/// </summary>
internal sealed record Arma(double[] Ar, double[] Ma, double[] SeasonalAr, double[] SeasonalMa, int Period, double Mean)
{
    public ArmaFilter Filter() =>
        new(LagPolynomial.Multiply(Ar, SeasonalAr, Period), LagPolynomial.Multiply(Ma, SeasonalMa, Period));

    /// <summary>The errors of the exact likelihood, scaled as <see cref="Gaussian"/> needs.</summary>
    public double[] ExactErrors(Observations data)
    {
        var (filter, errors, spreads) = (Filter(), new double[data.Values.Length], new double[data.Values.Length]);
        for (var t = 0; t < errors.Length; t++)
        {
            (errors[t], spreads[t]) = (data.Values[t] - Mean - filter.Next, Math.Sqrt(filter.Variance));
            filter.Observe(data.Values[t] - Mean);
        }

        TensorPrimitives.Divide(errors, spreads, errors);
        TensorPrimitives.Log(spreads, spreads);
        var typical = Math.Exp(TensorPrimitives.Sum<double>(data.Mask(spreads)) / data.Observed);
        TensorPrimitives.Multiply(errors, typical, errors);
        data.Mask(errors);
        return errors;
    }

    /// <summary>The errors if the series stood at its mean before it began, which cost far less.</summary>
    public double[] ConditionalErrors(Observations data)
    {
        var errors = GC.AllocateUninitializedArray<double>(data.Values.Length);
        TensorPrimitives.Subtract(data.Values, Mean, errors);
        Apply(Ar, 1, errors);
        Apply(SeasonalAr, Period, errors);
        Invert(Ma, 1, errors);
        Invert(SeasonalMa, Period, errors);
        data.Mask(errors);
        return errors;
    }

    private static void Apply(double[] weights, int period, Span<double> values)
    {
        ReadOnlySpan<double> before = weights.Length > 0 ? values.ToArray() : [];
        for (int i = 0, lag = period; i < weights.Length && lag < values.Length; i++, lag += period)
        {
            TensorPrimitives.MultiplyAdd(before[..^lag], -weights[i], values[lag..], values[lag..]);
        }
    }

    private static void Invert(double[] weights, int period, Span<double> values)
    {
        for (var t = period; weights.Length > 0 && t < values.Length; t++)
        {
            // The nearest lag comes last, so that the others need not wait for the step before.
            var sum = values[t];
            for (var i = weights.Length; i > 0; i--)
            {
                sum += t >= i * period ? weights[i - 1] * values[t - (i * period)] : 0;
            }

            values[t] = sum;
        }
    }
}
