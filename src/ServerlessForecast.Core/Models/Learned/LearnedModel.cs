using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Learned;

/// <summary>
/// A model around a learner from another library. The learner gives each step a factor from its calendar, covariates,
/// level and profile. The level, the recent counts and the spread are then followed as in <c>seasonal-nb</c>, from the
/// errors on steps that the learner did not see.
/// </summary>
/// <param name="learner">It is fitted twice for each history.</param>
public sealed class LearnedModel(IRatioLearner learner) : IForecastModel
{
    /// <inheritdoc/>
    public FittedModel Fit(CountSeries history) =>
        new Rescaled(new SeasonalNb(counts => new CovariateEffects(counts, new LearnedResponse(counts, learner)))).Fit(
            history
        );
}
