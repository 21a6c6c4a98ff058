using System.CommandLine;
using System.Globalization;
using ServerlessForecast.Pipeline.Configuration;

namespace ServerlessForecast.Cli.Commands;

/// <summary>The flags that override <c>config/settings.json</c>.</summary>
internal sealed class SettingsFlags
{
    private readonly Option<string> models = Flag(
        "--models",
        "a,b",
        "The models to compare, or all. See sforecast models."
    );
    private readonly Option<string> horizons = Flag(
        "--horizons",
        "12,24",
        "The lead times to score, in steps of the grid."
    );
    private readonly Option<string> folds = Flag("--folds", "n", "The most cutoffs to test from.");
    private readonly Option<string> step = Flag("--step", "n", "The steps between cutoffs.");
    private readonly Option<string> preset = Flag(
        "--preset",
        "paper",
        "Follow the source study: its models and its hold-out."
    );
    private readonly Option<string> timezone = Flag(
        "--timezone",
        "zone",
        "The zone of the timestamps, such as Australia/Perth."
    );
    private readonly Option<string> holidays = Flag(
        "--holidays",
        "code|file",
        "A region such as AU-WA, a file of dates, or both with a comma between."
    );
    private readonly Option<string> covariates = Flag(
        "--covariates",
        "file",
        "A CSV file of weather, tides or the like."
    );
    private readonly Option<bool> hideFutureCovariates = new("--hide-future-covariates")
    {
        Description = "Score each fold without the covariates after its cutoff.",
    };
    private readonly Option<string> outages = Flag(
        "--outages",
        "file",
        "A CSV file of known outages: site, start, end."
    );
    private readonly Option<bool> deadAsOutage = new("--dead-as-outage")
    {
        Description = "Treat implausible runs of zeros as outages.",
    };
    private readonly Option<string> fill = Flag(
        "--fill",
        "a,b",
        "Methods to compare: seasonal, interpolation or a model. The first fills."
    );
    private readonly Option<string> yearStart = Flag(
        "--year-start",
        "month",
        "The month, from 1 to 12, in which a yearly total starts."
    );
    private readonly Option<string> imputations = Flag(
        "--imputations",
        "n",
        "Also write this many joint draws of the missing counts."
    );
    private readonly Option<bool> keepBacktests = new("--keep-backtests")
    {
        Description = "Also write every fold's forecasts.",
    };
    private readonly Option<bool> csv = new("--csv") { Description = "Also write each table as CSV." };

    public SettingsFlags(Command command)
    {
        foreach (
            var option in new Option[]
            {
                models,
                horizons,
                folds,
                step,
                preset,
                timezone,
                holidays,
                covariates,
                hideFutureCovariates,
                outages,
                deadAsOutage,
                fill,
                yearStart,
                imputations,
                keepBacktests,
                csv,
            }
        )
        {
            command.Add(option);
        }
    }

    public Settings Read(ParseResult parsed)
    {
        string[]? List(Option<string> flag) =>
            parsed.GetValue(flag)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        int? Number(Option<string> flag) => parsed.GetValue(flag) is { } text ? Whole(flag, text) : null;
        bool? Switch(Option<bool> flag) => parsed.GetResult(flag) is { Implicit: false } ? parsed.GetValue(flag) : null;
        return new Settings
        {
            Models = List(models),
            Horizons = List(horizons)?.Select(text => Whole(horizons, text)).ToArray(),
            Folds = Number(folds),
            Step = Number(step),
            Preset = parsed.GetValue(preset),
            Timezone = parsed.GetValue(timezone),
            Holidays = parsed.GetValue(holidays) is { } path && File.Exists(path) ? [path] : List(holidays),
            Covariates = parsed.GetValue(covariates),
            HideFutureCovariates = Switch(hideFutureCovariates),
            Outages = parsed.GetValue(outages),
            DeadAsOutage = Switch(deadAsOutage),
            Fill = List(fill),
            YearStart = Number(yearStart),
            Imputations = Number(imputations),
            KeepBacktests = Switch(keepBacktests),
            Csv = Switch(csv),
        };
    }

    private static Option<string> Flag(string name, string example, string description) =>
        new(name) { HelpName = example, Description = description };

    private static int Whole(Option flag, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new UsageException($"{flag.Name} takes whole numbers, and '{text}' is not one.");
}
