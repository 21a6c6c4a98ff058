using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>
/// Whom <c>auto</c> believes before there is evidence: a few models that err in different ways. With few folds, such a
/// plain combination beats fitted weights (Smith and Wallis 2009).
/// </summary>
internal static class MemberPriors
{
    /// <summary>Beyond this share of zeros, a method for real numbers or their logs does not compete.</summary>
    private const double MostZeros = 0.1;

    // Too small to count beside the other weights, but they rank the rest where none of those runs.
    private const double FallbackWeight = 1e-3;
    private const double OtherWeight = 1e-6;

    /// <summary>
    /// The models that foresee special dates and follow changes of level, the preferred first. One of them leads.
    /// Of those, <c>structural</c> does not know the covariates. <c>spectral</c> is <c>seasonal-nb</c> unless it has
    /// found a cycle, and must not then yield to a leader that lacks it.
    /// </summary>
    public static string[] Leaders(CountSeries history) =>
        !history.Grid.Interval.HasWeeklySeason && IsBusy(history) && history.Covariates.Count == 0
            ? ["structural", SpectralModel.Name, "seasonal-nb"]
        : history.IsNew ? [ModelChoice.Clusters, "seasonal-nb", "structural"]
        : [SpectralModel.Name, "seasonal-nb", "structural"];

    /// <summary>In proportion. Any other model starts with a weight only if it has no better company.</summary>
    public static double Weight(string member, CountSeries history) =>
        member switch
        {
            "seasonal-nb" or ModelChoice.Trees => history.Grid.Interval.HasWeeklySeason ? 3 : 1.5,
            // Three parts to one of seasonal-nb did as well as any mix on three real sets, cut to 2, 5 and 12 days.
            ModelChoice.Clusters when history.IsNew => 9,
            SpectralModel.Name when history.Grid.Interval.HasWeeklySeason => 3,
            "structural" when IsBusy(history) => history.Grid.Interval.HasWeeklySeason ? 1 : 2,
            "glm-nb" or "holiday-eg" => 1,
            "ets" when !history.Grid.Interval.IsSubDaily => 1,
            "stl-ets" when IsBusy(history) => 1,
            "seasonal-mean" => FallbackWeight,
            _ => OtherWeight,
        };

    private static bool IsBusy(CountSeries history) => history.Summary.Zeros <= MostZeros * history.Summary.Observed;
}
