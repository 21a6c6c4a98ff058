using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>Chooses between fits of one model, whose likelihoods must cover the same counts.</summary>
internal sealed class OrderSearch(ModelOptions options)
{
    private readonly InformationCriterion criterion = options.Choice("criterion", InformationCriterion.Bic);

    /// <summary>The orders worth trying: all, unless the sample is too small to give each lag ten counts.</summary>
    public static int HighestOrder(int observed) => Math.Clamp(observed / 10, 1, ModelFamily.MaxOrder);

    /// <summary>The candidate with the lowest criterion; of equals, the first.</summary>
    public T Best<T>(IEnumerable<T> candidates, Func<T, Likelihood> likelihood) =>
        candidates.MinBy(each => criterion == InformationCriterion.Aic ? likelihood(each).Aic : likelihood(each).Bic)!;
}
