using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Makes the models, fill methods and folds that some settings ask for.</summary>
internal static class ModelFactory
{
    /// <summary>Those that are no models.</summary>
    public static IReadOnlyList<string> OwnFillMethods { get; } =
    [FillMethod.Seasonal().Name, FillMethod.Interpolation.Name];

    /// <summary>The first of them fills.</summary>
    public static IReadOnlyList<string> FillMethods(this Settings settings) =>
        [.. (settings.Fill ?? OwnFillMethods).Distinct()];

    public static ModelChoice CreateChoice(this Settings settings) =>
        new(settings.ModelOptions?.GetValueOrDefault(ModelChoice.Name));

    public static IForecastModel CreateModel(this Settings settings, string name) =>
        TreeModels.Registry.Create(name, settings.OptionsOf(name));

    public static FillMethod CreateFillMethod(this Settings settings, string name, IEnumerable<Donor> donors) =>
        new[] { FillMethod.Seasonal(donors), FillMethod.Interpolation }.FirstOrDefault(method => method.Name == name)
        ?? FillMethod.OfModel(TreeModels.Registry, name, settings.OptionsOf(name));

    /// <summary>The sites that the user pairs with one.</summary>
    public static string[] PartnersOf(this Settings settings, string site) =>
        [.. (settings.Pairs ?? []).Where(pair => pair.Contains(site)).SelectMany(pair => pair).Except([site])];

    public static ModelLineup LineupFor(this Settings settings, GridInterval interval, bool isNewSite = false) =>
        new(settings.Models, settings.Preset == Settings.Paper, interval, settings.Covariates is not null, isNewSite);

    public static Scheme SchemeFor(this Settings settings, GridInterval interval)
    {
        var usual = Scheme.For(interval);
        var isFixed =
            settings is { Cutoffs: Settings.Fixed } or { Cutoffs: null, Folds: null, Step: null, Preset: null };
        return new Scheme(
            [.. (settings.Horizons ?? usual.Horizons).Distinct().Order()],
            settings.Folds ?? usual.Folds,
            settings.Step ?? usual.Step,
            settings.Preset == Settings.Paper
        )
        {
            HidesFutureCovariates = settings.HideFutureCovariates is true,
            Cutoffs = isFixed ? Cutoffs.Fixed : Cutoffs.Latest,
        };
    }

    private static IReadOnlyDictionary<string, string>? OptionsOf(this Settings settings, string model) =>
        settings.ModelOptions?.GetValueOrDefault(model)
        ?? settings.ModelOptions?.GetValueOrDefault(TreeModels.Registry.FamilyOf(model).Name);
}
