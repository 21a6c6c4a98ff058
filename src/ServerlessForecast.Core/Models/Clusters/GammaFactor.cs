using MathNet.Numerics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Clusters;

/// <summary>A random effect with a mean of 1 for each class of steps, under a gamma prior and Poisson counts.</summary>
internal sealed class GammaFactor
{
    /// <summary>
    /// Sites of one cluster differ by about a third. This and values near it scored alike on three real sets.
    /// </summary>
    private const double UsualVariance = 0.1;

    /// <summary>
    /// In log-likelihood, the cost of each threefold rise of the variance. It keeps chance from raising it.
    /// </summary>
    private const double Penalty = 2;

    /// <summary>By then the prior is nearly flat.</summary>
    private const int MostRises = 4;

    private readonly Func<Slot, int> classOf;
    private readonly Dictionary<int, Tally> evidence;
    private readonly double shape;

    /// <summary>
    /// The prior's variance is chosen by marginal likelihood (empirical Bayes), so a site that is like no other goes
    /// its own way.
    /// </summary>
    public GammaFactor(Func<Slot, int> classOf, Dictionary<int, Tally> evidence)
    {
        static double Shape(int rises) => 1 / (UsualVariance * Math.Pow(3, rises));
        double LogLikelihood(double a) =>
            evidence.Values.Sum(each =>
                (a * Math.Log(a))
                - SpecialFunctions.GammaLn(a)
                + SpecialFunctions.GammaLn(a + each.Counted)
                - ((a + each.Counted) * Math.Log(a + each.Expected))
            );

        (this.classOf, this.evidence) = (classOf, evidence);
        shape = Shape(
            Enumerable.Range(0, MostRises + 1).MaxBy(rises => LogLikelihood(Shape(rises)) - (Penalty * rises))
        );
    }

    /// <summary>The posterior mean, and the variance relative to its square.</summary>
    public (double Mean, double Variance) At(Slot slot)
    {
        var seen = evidence.GetValueOrDefault(classOf(slot));
        return (seen.Ratio(1, shape), 1 / (shape + seen.Counted));
    }
}
