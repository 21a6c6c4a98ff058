namespace ServerlessForecast.Core.Models.Additive;

/// <summary>The weights that one row gives to two neighbouring coefficients of a term. All others get none.</summary>
internal readonly record struct Basis(int Index, float Low, float High)
{
    /// <summary>A place among evenly numbered knots, below the last of them.</summary>
    public static Basis Between(double place, float scale = 1) =>
        new((int)place, scale * (float)(1 - (place % 1)), scale * (float)(place % 1));

    public double Of(ReadOnlySpan<double> coefficients) =>
        (Low * coefficients[Index]) + (High * coefficients[Index + 1]);

    public void AddTo(Span<double> sums, double weight)
    {
        sums[Index] += weight * Low;
        sums[Index + 1] += weight * High;
    }
}
