using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>What a user has chosen, by flag or in <c>config/settings.json</c>. Null leaves the default.</summary>
public sealed record Settings
{
    private const int MaxHorizon = 20_000;
    private const int MaxImputations = 100;
    private const string Paper = "paper";
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>Options by model name. Those of a family, such as <c>acp</c>, also apply to <c>acp-2-1</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>>? ModelOptions { get; init; }

    public IReadOnlyList<int>? Horizons { get; init; }

    public int? Folds { get; init; }

    public int? Step { get; init; }

    public string? Preset { get; init; }

    public string? Timezone { get; init; }

    /// <summary>Region codes, and names of files below <c>config/</c>.</summary>
    public IReadOnlyList<string>? Holidays { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Covariates { get; init; }

    public bool? HideFutureCovariates { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Outages { get; init; }

    public bool? DeadAsOutage { get; init; }

    /// <summary>The methods to try on hidden stretches. The first also fills the real gaps.</summary>
    public IReadOnlyList<string>? Fill { get; init; }

    public int? YearStart { get; init; }

    public int? Imputations { get; init; }

    public bool? KeepBacktests { get; init; }

    public bool? Csv { get; init; }

    public int? MaxActivities { get; init; }

    internal DateTimeZone Zone => Timezone is null ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[Timezone];

    internal IReadOnlyList<string> FillMethods =>
        [.. (Fill ?? [FillMethod.Seasonal, FillMethod.Interpolation]).Distinct()];

    internal ModelLineup Lineup => ModelLineup.Of(Models, Preset == Paper);

    /// <summary>These settings, with others filling in what they leave open.</summary>
    public Settings Over(Settings others) =>
        new()
        {
            Models = Models ?? others.Models,
            ModelOptions = ModelOptions ?? others.ModelOptions,
            Horizons = Horizons ?? others.Horizons,
            Folds = Folds ?? others.Folds,
            Step = Step ?? others.Step,
            Preset = Preset ?? others.Preset,
            Timezone = Timezone ?? others.Timezone,
            Holidays = Holidays ?? others.Holidays,
            Covariates = Covariates ?? others.Covariates,
            HideFutureCovariates = HideFutureCovariates ?? others.HideFutureCovariates,
            Outages = Outages ?? others.Outages,
            DeadAsOutage = DeadAsOutage ?? others.DeadAsOutage,
            Fill = Fill ?? others.Fill,
            YearStart = YearStart ?? others.YearStart,
            Imputations = Imputations ?? others.Imputations,
            KeepBacktests = KeepBacktests ?? others.KeepBacktests,
            Csv = Csv ?? others.Csv,
            MaxActivities = MaxActivities ?? others.MaxActivities,
        };

    /// <exception cref="SettingsException">A value is not valid.</exception>
    public Settings Validated()
    {
        Require(Models is not [], "The list of models is empty. Name at least one, or leave it out.");
        Require(Horizons is not [], "The list of horizons is empty. Give at least one, or leave it out.");
        Require(
            Horizons?.All(each => each is >= 1 and <= MaxHorizon) ?? true,
            $"Each horizon must be from 1 to {MaxHorizon} steps."
        );
        Require(Fill is not [], "The list of fill methods is empty. Name at least one, or leave it out.");
        Require(
            Fill?.Contains(ModelChoice.Name) is not true,
            "auto cannot fill gaps. Use seasonal, interpolation or another model."
        );
        Require(YearStart is null or (>= 1 and <= 12), "The year must start in a month from 1 to 12.");
        Require(
            Imputations is null or (>= 0 and <= MaxImputations),
            $"The number of imputations must be from 0 to {MaxImputations}."
        );
        Require(Folds is null or >= 1, "The number of folds must be at least 1.");
        Require(Step is null or >= 1, "The step between folds must be at least 1.");
        Require(MaxActivities is null or >= 1, "maxActivities must be at least 1.");
        Require(Preset is null or Paper, $"There is no preset '{Preset}'. The only one is '{Paper}'.");
        Require(
            Timezone is null || DateTimeZoneProviders.Tzdb.GetZoneOrNull(Timezone) is not null,
            $"There is no time zone '{Timezone}'. Use an IANA name such as Australia/Perth."
        );
        foreach (var name in (Holidays ?? []).Append(Covariates).Append(Outages).OfType<string>())
        {
            Require(StoreLayout.IsRelative(name), $"'{name}' must be the name of a file below config/, with slashes.");
        }

        try
        {
            CreateChoice();
            var fillers = FillMethods.Except([FillMethod.Seasonal, FillMethod.Interpolation]);
            foreach (
                var name in Lineup.Shown.Concat(fillers).Concat(ModelOptions?.Keys ?? []).Except([ModelChoice.Name])
            )
            {
                CreateModel(name);
            }
        }
        catch (FormatException invalid)
        {
            throw new SettingsException(invalid.Message);
        }

        return this;
    }

    internal ModelChoice CreateChoice() => new(ModelOptions?.GetValueOrDefault(ModelChoice.Name));

    internal IForecastModel CreateModel(string name) =>
        ModelCatalog.Create(
            name,
            ModelOptions?.GetValueOrDefault(name) ?? ModelOptions?.GetValueOrDefault(ModelCatalog.FamilyOf(name).Name)
        );

    internal Scheme SchemeFor(GridInterval interval)
    {
        var usual = Scheme.For(interval);
        return new Scheme(
            [.. (Horizons ?? usual.Horizons).Distinct().Order()],
            Folds ?? usual.Folds,
            Step ?? usual.Step,
            Preset == Paper
        )
        {
            HidesFutureCovariates = HideFutureCovariates is true,
        };
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new SettingsException(message);
        }
    }
}
