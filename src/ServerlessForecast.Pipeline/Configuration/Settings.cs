using System.Diagnostics.CodeAnalysis;
using System.IO.Enumeration;
using System.Text.Json.Serialization;
using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Singular;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>What a user has chosen, by flag or in <c>config/settings.json</c>. Null leaves the default.</summary>
public sealed record Settings
{
    private const int MaxHorizon = 20_000;
    private const int MaxImputations = 100;
    private const string Paper = "paper";
    private const string Fixed = "fixed";
    private const string Latest = "latest";
    private static readonly string[] OwnFillMethods = [FillMethod.Seasonal().Name, FillMethod.Interpolation.Name];
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>Options by model name. Those of a family, such as <c>acp</c>, also apply to <c>acp-2-1</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>>? ModelOptions { get; init; }

    /// <summary>Sites that <c>binar</c> forecasts together, two in each list.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? Pairs { get; init; }

    public IReadOnlyList<int>? Horizons { get; init; }

    public int? Folds { get; init; }

    public int? Step { get; init; }

    /// <summary><c>fixed</c> or <c>latest</c>.</summary>
    public string? Cutoffs { get; init; }

    public string? Preset { get; init; }

    public string? Timezone { get; init; }

    /// <summary>The interval to sum the counts to.</summary>
    public string? Interval { get; init; }

    /// <summary>
    /// How to read files, by a pattern of their names with * and ?. The first match wins for each option.
    /// </summary>
    public IReadOnlyDictionary<string, ReadingOptions>? Files { get; init; }

    /// <summary>From <see cref="FileFlags"/>. They win over <see cref="Files"/>.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, ReadingOptions>? FlagsByFile { get; init; }

    /// <summary>The zone that most of those files were given. It stands in for a <see cref="Timezone"/>.</summary>
    [JsonIgnore]
    public string? KeptTimezone { get; init; }

    /// <summary>Region codes, and names of files below <c>config/</c>.</summary>
    public IReadOnlyList<string>? Holidays { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Covariates { get; init; }

    public bool? HideFutureCovariates { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Outages { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Closed { get; init; }

    /// <summary>The name of a file below <c>config/</c>.</summary>
    public string? Groups { get; init; }

    public bool? DeadAsOutage { get; init; }

    /// <summary>The methods to try on hidden stretches. The first also fills the real gaps.</summary>
    public IReadOnlyList<string>? Fill { get; init; }

    public int? YearStart { get; init; }

    public int? Imputations { get; init; }

    public bool? KeepBacktests { get; init; }

    public bool? Csv { get; init; }

    public int? MaxActivities { get; init; }

    /// <summary>How many of the newest runs stay in <c>results/runs</c>.</summary>
    public int? KeepRuns { get; init; }

    /// <summary>Lets the file name its JSON schema, for an editor. It changes nothing.</summary>
    [JsonInclude]
    [JsonPropertyName("$schema")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    internal string? Schema { get; init; }

    internal DateTimeZone Zone =>
        (Timezone ?? KeptTimezone) is { } zone ? DateTimeZoneProviders.Tzdb[zone] : DateTimeZone.Utc;

    internal IReadOnlyList<string> FillMethods => [.. (Fill ?? OwnFillMethods).Distinct()];

    internal GridInterval? Grid => Interval is null ? null : GridInterval.Parse(Interval);

    /// <summary>These settings, with others filling in what they leave open.</summary>
    public Settings Over(Settings others) =>
        new()
        {
            Models = Models ?? others.Models,
            ModelOptions = ModelOptions ?? others.ModelOptions,
            Pairs = Pairs ?? others.Pairs,
            Horizons = Horizons ?? others.Horizons,
            Folds = Folds ?? others.Folds,
            Step = Step ?? others.Step,
            Cutoffs = Cutoffs ?? others.Cutoffs,
            Preset = Preset ?? others.Preset,
            Timezone = Timezone ?? others.Timezone,
            Interval = Interval ?? others.Interval,
            Files = Files ?? others.Files,
            FlagsByFile = FlagsByFile ?? others.FlagsByFile,
            KeptTimezone = KeptTimezone ?? others.KeptTimezone,
            Holidays = Holidays ?? others.Holidays,
            Covariates = Covariates ?? others.Covariates,
            HideFutureCovariates = HideFutureCovariates ?? others.HideFutureCovariates,
            Outages = Outages ?? others.Outages,
            Closed = Closed ?? others.Closed,
            Groups = Groups ?? others.Groups,
            DeadAsOutage = DeadAsOutage ?? others.DeadAsOutage,
            Fill = Fill ?? others.Fill,
            YearStart = YearStart ?? others.YearStart,
            Imputations = Imputations ?? others.Imputations,
            KeepBacktests = KeepBacktests ?? others.KeepBacktests,
            Csv = Csv ?? others.Csv,
            KeepRuns = KeepRuns ?? others.KeepRuns,
            MaxActivities = MaxActivities ?? others.MaxActivities,
        };

    public Settings With(IReadOnlyDictionary<string, ReadingOptions> flagsByFile) =>
        this with
        {
            FlagsByFile = flagsByFile,
            KeptTimezone = flagsByFile
                .Values.Select(flags => flags.Timezone)
                .OfType<string>()
                .CountBy(zone => zone)
                .OrderByDescending(zone => zone.Value)
                .FirstOrDefault()
                .Key,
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
        Require(
            Pairs?.All(pair => pair is [var first, var second] && first != second) ?? true,
            "Each of pairs must list two different sites."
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
        Require(KeepRuns is null or >= 1, "keepRuns must be at least 1.");
        Require(Folds is null or >= 1, "The number of folds must be at least 1.");
        Require(Step is null or >= 1, "The step between folds must be at least 1.");
        Require(Cutoffs is null or Fixed or Latest, $"The cutoffs must be {Fixed} or {Latest}, not '{Cutoffs}'.");
        Require(MaxActivities is null or >= 1, "maxActivities must be at least 1.");
        Require(Preset is null or Paper, $"There is no preset '{Preset}'. The only one is '{Paper}'.");
        foreach (var options in (Files?.Values ?? []).Append(new ReadingOptions { Timezone = Timezone }))
        {
            Require(options is not null, "Each pattern of files needs an object of options.");
            Require(options.Fault() is null, options.Fault() ?? "");
        }

        foreach (var name in (Holidays ?? []).Concat([Covariates, Outages, Closed, Groups]).OfType<string>())
        {
            Require(StoreLayout.IsRelative(name), $"'{name}' must be the name of a file below config/, with slashes.");
        }

        try
        {
            _ = Grid;
            CreateChoice();
            var fillers = FillMethods.Except(OwnFillMethods);
            foreach (
                var name in LineupFor(GridInterval.Hour)
                    .Shown.Concat(fillers)
                    .Concat(ModelOptions?.Keys ?? [])
                    .Except([ModelChoice.Name])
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

    /// <param name="name">
    /// A file's path below <c>incoming/</c>. A pattern may match that or the file's name alone.
    /// </param>
    internal ReadingOptions ReadingOf(string name)
    {
        bool Matches(string pattern) =>
            FileSystemName.MatchesSimpleExpression(pattern, name)
            || FileSystemName.MatchesSimpleExpression(pattern, name.Split('/')[^1]);
        return (Files?.Where(each => Matches(each.Key)).Select(each => each.Value) ?? [])
            .Append(
                new ReadingOptions
                {
                    Timezone = Timezone ?? KeptTimezone,
                    EventInterval = Grid is { Minutes: > 0 and < 60 } ? $"{Grid}" : null,
                }
            )
            .Aggregate(FlagsByFile?.GetValueOrDefault(name) ?? new ReadingOptions(), (chosen, next) =>
                chosen.Over(next)
            );
    }

    internal ModelChoice CreateChoice() => new(ModelOptions?.GetValueOrDefault(ModelChoice.Name));

    internal FillMethod CreateFillMethod(string name, IEnumerable<Donor> donors) =>
        new[] { FillMethod.Seasonal(donors), FillMethod.Interpolation }.FirstOrDefault(method => method.Name == name)
        ?? (
            name == Ssa.Name ? FillMethod.Reconstruction(OptionsOf(name)) : FillMethod.Forecast(name, CreateModel(name))
        );

    internal IForecastModel CreateModel(string name) => TreeModels.Registry.Create(name, OptionsOf(name));

    /// <summary>A pair that the user names is kept even where the counts do not bear it out.</summary>
    internal IForecastModel CreateModelAt(string site, string name)
    {
        var options = OptionsOf(name)?.ToDictionary() ?? [];
        if (name == ModelLineup.Paired && PartnersOf(site).Length > 0)
        {
            options.TryAdd("pairing", "always");
        }

        return TreeModels.Registry.Create(name, options);
    }

    internal string[] PartnersOf(string site) =>
        [.. (Pairs ?? []).Where(pair => pair.Contains(site)).SelectMany(pair => pair).Except([site])];

    internal ModelLineup LineupFor(GridInterval interval) =>
        ModelLineup.Of(Models, Preset == Paper, interval, Covariates is not null);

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
            Cutoffs =
                Cutoffs == Fixed || (Cutoffs, Folds, Step, Preset) is (null, null, null, null)
                    ? Core.Evaluation.Cutoffs.Fixed
                    : Core.Evaluation.Cutoffs.Latest,
        };
    }

    private IReadOnlyDictionary<string, string>? OptionsOf(string model) =>
        ModelOptions?.GetValueOrDefault(model)
        ?? ModelOptions?.GetValueOrDefault(TreeModels.Registry.FamilyOf(model).Name);

    private static void Require([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new SettingsException(message);
        }
    }
}
