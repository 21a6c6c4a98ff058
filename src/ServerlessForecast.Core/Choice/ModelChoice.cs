using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>
/// The model <c>auto</c>: a forecast combination, as a linear pool of other models' distributions. Its weights at a
/// cutoff come only from folds that had ended by then, so its score is as honest as its members'. The order of the
/// members changes nothing.
/// </summary>
/// <remarks>
/// Its prior weights, penalties and limits were chosen with real and simulated counts in view: docs/benchmarks.md lists
/// the sets under "Against a pretrained model".
/// </remarks>
public sealed class ModelChoice
{
    /// <summary>Its name among the models.</summary>
    public const string Name = ModelRegistry.Auto;

    /// <summary>The model that joins the default members where there are covariates, if the registry has it.</summary>
    public const string Trees = "trees";

    /// <summary>The member that it favours at a site with under two weeks of counts.</summary>
    public const string Clusters = "clusters";

    private readonly ChoiceRule rule;

    /// <summary>Creates the choice.</summary>
    /// <param name="options">Its options, as for <see cref="ModelCatalog.Create"/>.</param>
    /// <exception cref="FormatException">An option is not valid.</exception>
    public ModelChoice(IReadOnlyDictionary<string, string>? options = null) =>
        rule = ModelOptions.Read(Name, options, reader => reader.Choice("rule", ChoiceRule.Pool));

    /// <summary>A line on what it is and when to use it.</summary>
    public static string Advice => "Mixes the other models by how they did in earlier folds. The forecast to use.";

    /// <summary>The few models that it needs on a grid, for when no others are wanted.</summary>
    public static IReadOnlyList<string> DefaultMembers(GridInterval interval) =>
        interval.IsSubDaily ? ["seasonal-nb", "seasonal-mean", "stl-ets"]
        : interval.HasWeeklySeason ? ["seasonal-nb", "seasonal-mean", "stl-ets", "glm-nb", "holiday-eg"]
        : ["seasonal-nb", "seasonal-mean", "structural", "ets"];

    /// <summary>
    /// Cross-validates some models, and forecasts the scheme's longest horizon from the whole series.
    /// </summary>
    /// <param name="series">It must have an observed count.</param>
    /// <param name="scheme">Its rolling folds give the evidence.</param>
    /// <param name="members">
    /// Their names; if null, the <see cref="DefaultMembers"/> and perhaps <see cref="Trees"/> and <see
    /// cref="Clusters"/>.
    /// </param>
    /// <param name="models">Where they are found; the <see cref="ModelCatalog"/> if null.</param>
    /// <exception cref="FormatException">A member is no model.</exception>
    public ChosenFold Forecast(
        CountSeries series,
        Scheme scheme,
        IEnumerable<string>? members = null,
        ModelRegistry? models = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(scheme.Horizons.Count);
        models ??= ModelCatalog.Registry;
        int[] horizons = [.. scheme.Horizons.Distinct().Order()];
        var scored = horizons.LastOrDefault(horizon => scheme.TrainingLengths(series, horizon).Count > 0, horizons[0]);
        (string, IReadOnlyList<Fold>) Run(string name)
        {
            var model = models.Create(name);
            var folds = new CrossValidation(model, series, scheme).Run(scored).Folds;
            return (name, [.. folds, GuardedFit.Of(model, series).Forecast(horizons[^1])]);
        }

        var extras = models
            .Families.Select(family => family.Name)
            .Where(name =>
                name == Trees
                    ? series.Covariates.Count > 0
                    : name == Clusters && series is { IsNew: true, Partners.Count: > 0 }
            );
        var names = (members ?? DefaultMembers(series.Grid.Interval).Concat(extras)).Distinct();
        return Combine(series, horizons, [.. names.Select(Run)])[^1];
    }

    /// <summary>Mixes forecasts that were already made, at each of their cutoffs. Nothing is refitted.</summary>
    /// <param name="series">The counts that the earlier folds are scored against.</param>
    /// <param name="horizons">Ascending. Each sets the weights for the steps after the one before it.</param>
    /// <param name="members">Each member's folds, at the same cutoffs and earliest first.</param>
    /// <exception cref="ArgumentException">There is no member, or their folds differ in cutoff or length.</exception>
    public IReadOnlyList<ChosenFold> Combine(
        CountSeries series,
        IReadOnlyList<int> horizons,
        IReadOnlyList<(string Name, IReadOnlyList<Fold> Folds)> members
    )
    {
        static IEnumerable<(int, int)> Shape(IEnumerable<Fold> folds) =>
            folds.Select(fold => (fold.TrainingLength, fold.Forecasts.Count));
        if (members.Count == 0 || members.Any(member => !Shape(member.Folds).SequenceEqual(Shape(members[0].Folds))))
        {
            throw new ArgumentException(
                "Give one or more members, with folds of the same cutoffs and lengths.",
                nameof(members)
            );
        }

        var mixer = MixerOf(horizons, members.Select(member => member.Name));
        members = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        return
        [
            .. members[0].Folds.Select((_, k) => mixer.Next(series, [.. members.Select(member => member.Folds[k])])),
        ];
    }

    /// <summary>A mixer with no record yet, for folds that come one at a time.</summary>
    public Mixer MixerOf(IReadOnlyList<int> horizons, IEnumerable<string> members) =>
        new(rule, horizons, [.. members.Order(StringComparer.Ordinal)]);
}
