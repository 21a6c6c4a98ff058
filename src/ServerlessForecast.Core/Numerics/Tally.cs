using System.Runtime.CompilerServices;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Observed and expected counts, as weighted sums. Their quotient is the observed-over-expected (O/E) ratio.
/// </summary>
internal readonly record struct Tally(double Counted, double Expected)
{
    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate((a, b) => a + b);

    public static Tally operator +(Tally a, Tally b) => new(a.Counted + b.Counted, a.Expected + b.Expected);

    public static Tally operator *(double weight, Tally tally) => new(weight * tally.Counted, weight * tally.Expected);

    /// <summary>
    /// The ratio of observed to expected, shrunk towards a prior that weighs as much as <paramref name="strength"/>
    /// events. It is the posterior mean under a gamma prior and Poisson counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ratio(double prior, double strength) =>
        prior * (Counted + strength) / ((Expected * prior) + strength);
}
