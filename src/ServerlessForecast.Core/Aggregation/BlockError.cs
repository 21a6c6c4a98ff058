namespace ServerlessForecast.Core.Aggregation;

/// <summary>
/// The error of a sum whose parts are equicorrelated: any two have a covariance of ρ times their loadings.
/// </summary>
/// <param name="Variance">The sum of the parts' variances.</param>
/// <param name="Loading">The sum of their loadings.</param>
/// <param name="Squares">The sum of their squared loadings.</param>
internal readonly record struct BlockError(double Error, double Variance, double Loading, double Squares)
{
    /// <summary>The products of the loadings, over all ordered pairs of parts.</summary>
    public double Pairs => (Loading * Loading) - Squares is var pairs && pairs > 1e-9 * Squares ? pairs : 0;

    public static BlockError OfPart(double error, double variance, double loading) =>
        new(error, variance, loading, loading * loading);

    public static BlockError operator +(BlockError a, BlockError b) =>
        new(a.Error + b.Error, a.Variance + b.Variance, a.Loading + b.Loading, a.Squares + b.Squares);

    public double VarianceAt(double correlation) => Variance + (correlation * Pairs);

    /// <summary>The whole block, as one part of a larger.</summary>
    public BlockError AsPart(double correlation) => OfPart(Error, VarianceAt(correlation), Loading);
}
