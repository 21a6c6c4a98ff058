using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>What a user has chosen, by flag or in <c>config/settings.json</c>. Null leaves the default.</summary>
public sealed record Settings
{
    internal const string Paper = "paper";
    internal const string Fixed = "fixed";

    private const string OptionsSchema =
        """{"type": "object", "additionalProperties": {"type": "object", "additionalProperties": {"type": ["string", "number", "boolean"]}}}""";
    private const string PairsSchema =
        """{"type": "array", "items": {"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 2, "uniqueItems": true}}""";

    [Setting("The models to compare, or all. See sforecast models.", Scope = WorkScope.Forecasts)]
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>Those of a family, such as <c>acp</c>, also apply to <c>acp-2-1</c>.</summary>
    [Setting("Options by model name.", HasFlag = false, Schema = OptionsSchema)]
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>>? ModelOptions { get; init; }

    [Setting("Sites that binar forecasts together.", HasFlag = false, Scope = WorkScope.None, Schema = PairsSchema)]
    public IReadOnlyList<IReadOnlyList<string>>? Pairs { get; init; }

    [Setting(
        "The lead times to score, in steps of the grid.",
        Example = "12,24",
        Least = 1,
        Most = 20_000,
        Error = "Each horizon must be from 1 to 20000 steps."
    )]
    public IReadOnlyList<int>? Horizons { get; init; }

    [Setting("The most cutoffs to test from.", Least = 1, Error = "The number of folds must be at least 1.")]
    public int? Folds { get; init; }

    [Setting("The steps between cutoffs.", Least = 1, Error = "The step between folds must be at least 1.")]
    public int? Step { get; init; }

    [Setting(
        "Keep the cutoffs in place as counts are added, or count them back from the end.",
        Choices = [Fixed, "latest"],
        Error = "The cutoffs must be fixed or latest, not '{0}'."
    )]
    public string? Cutoffs { get; init; }

    [Setting(
        "Follow the source study: its models and its hold-out.",
        Choices = [Paper],
        Error = "There is no preset '{0}'. The only one is 'paper'."
    )]
    public string? Preset { get; init; }

    [Setting("The zone of the timestamps, such as Australia/Perth.", Example = "zone")]
    public string? Timezone { get; init; }

    [Setting("Sum the counts to longer steps: 15min, 1h, 1d, 1w, 1mo.", Example = "1h")]
    public string? Interval { get; init; }

    /// <summary>A pattern may have * and ?. The first match wins for each option.</summary>
    [Setting("How to read files, by a pattern of their names.", HasFlag = false, Scope = WorkScope.None)]
    public IReadOnlyDictionary<string, ReadingOptions>? Files { get; init; }

    /// <summary>From <see cref="FileFlags"/>. They win over <see cref="Files"/>.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, ReadingOptions>? FlagsByFile { get; init; }

    /// <summary>The zone that most of those files were given. It stands in for a <see cref="Timezone"/>.</summary>
    [JsonIgnore]
    public string? KeptTimezone { get; init; }

    [Setting(
        "A region such as AU-WA, a file of dates, or both with a comma between.",
        Example = "code|file",
        NamesFiles = true
    )]
    public IReadOnlyList<string>? Holidays { get; init; }

    [Setting("A file of weather, tides or the like.", NamesFiles = true, Scope = WorkScope.None)]
    public string? Covariates { get; init; }

    [Setting("Score each fold without the covariates after its cutoff.")]
    public bool? HideFutureCovariates { get; init; }

    [Setting("A file of known outages: site, start, end.", NamesFiles = true, Scope = WorkScope.None)]
    public string? Outages { get; init; }

    [Setting("A file of closures, past and future: site, start, end, days, hours.", NamesFiles = true)]
    public string? Closed { get; init; }

    [Setting(
        "A file of regions or other sets of sites to add up: group, site.",
        NamesFiles = true,
        Scope = WorkScope.None
    )]
    public string? Groups { get; init; }

    [Setting("Treat implausible runs of zeros as outages.")]
    public bool? DeadAsOutage { get; init; }

    [Setting("Methods to compare: seasonal, interpolation or a model. The first fills.", Scope = WorkScope.Fills)]
    public IReadOnlyList<string>? Fill { get; init; }

    [Setting(
        "The month, from 1 to 12, in which a yearly total starts.",
        Example = "month",
        Scope = WorkScope.Fills,
        Least = 1,
        Most = 12,
        Error = "The year must start in a month from 1 to 12."
    )]
    public int? YearStart { get; init; }

    [Setting(
        "Also write this many joint draws of the missing counts.",
        Scope = WorkScope.Fills,
        Least = 0,
        Most = 100,
        Error = "The number of imputations must be from 0 to 100."
    )]
    public int? Imputations { get; init; }

    [Setting("Also write every fold's forecasts.", Scope = WorkScope.Forecasts)]
    public bool? KeepBacktests { get; init; }

    [Setting("Also write each table as CSV.", Scope = WorkScope.None)]
    public bool? Csv { get; init; }

    [Setting("In Azure, the most cells that get an activity each.", HasFlag = false, Scope = WorkScope.None, Least = 1)]
    public int? MaxActivities { get; init; }

    [Setting("How many of the newest runs stay in results/runs.", HasFlag = false, Scope = WorkScope.None, Least = 1)]
    public int? KeepRuns { get; init; }

    /// <summary>Lets the file name its JSON schema, for an editor. It changes nothing.</summary>
    [JsonInclude]
    [JsonPropertyName("$schema")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    internal string? Schema { get; init; }

    internal DateTimeZone Zone =>
        (Timezone ?? KeptTimezone) is { } zone ? DateTimeZoneProviders.Tzdb[zone] : DateTimeZone.Utc;

    internal GridInterval? Grid => Interval is null ? null : GridInterval.Parse(Interval);

    /// <summary>These settings, with others filling in what they leave open.</summary>
    public Settings Over(Settings others) => Declaration.Merge(this, others);

    /// <summary>Stands for the settings of one scope, in the name of kept work.</summary>
    internal string KeyOf(WorkScope scope) =>
        JsonSerializer.Serialize(
            Declaration
                .Of<Settings>()
                .Where(each => each.Setting.Scope == scope)
                .Select(each => each.ValueIn(this))
                .ToArray(),
            StoreJson.Options
        );
}
