using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>Chooses between fits of one model, whose likelihoods must cover the same counts.</summary>
internal sealed class OrderSearch(ModelOptions options)
{
    /// <summary>In log-likelihood. It is enough to compare orders, since a further lag must gain 1 or more.</summary>
    public const double Tolerance = 1e-2;

    /// <summary>A rule of thumb, not fitted to data.</summary>
    private const int CountsPerLag = 10;

    private readonly InformationCriterion criterion = options.Choice("criterion", InformationCriterion.Bic);

    /// <summary>The highest order to try, which a small sample lowers.</summary>
    public static int HighestOrder(int observed) => Math.Clamp(observed / CountsPerLag, 1, ModelFamily.MaxOrder);

    /// <summary>The candidate with the lowest criterion; of equals, the first.</summary>
    public T Best<T>(IEnumerable<T> candidates, Func<T, Likelihood> likelihood) =>
        candidates.MinBy(each => criterion == InformationCriterion.Aic ? likelihood(each).Aic : likelihood(each).Bic)!;
}
