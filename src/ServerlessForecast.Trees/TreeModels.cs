using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Learned;

namespace ServerlessForecast.Trees;

/// <summary>
/// The tree ensembles. ML.NET is loaded only when one is fitted.
/// </summary>
public static class TreeModels
{
    /// <summary>The models of the <see cref="ModelCatalog"/>, with <c>trees</c> and <c>forest</c>.</summary>
    public static ModelRegistry Registry { get; } =
        ModelCatalog.Registry.With(
            new ModelFamily(
                ModelChoice.Trees,
                "Boosted trees on the covariates and the calendar. Usually the best with weather.",
                new LearnedModel(new BoostedTrees())
            ),
            new ModelFamily(
                "forest",
                "A random forest on the same inputs. For effects that hold only in combination. Slow.",
                new LearnedModel(new RandomForest())
            )
        );
}
