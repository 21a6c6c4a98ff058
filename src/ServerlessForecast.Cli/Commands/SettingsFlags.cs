using System.CommandLine;
using ServerlessForecast.Pipeline.Configuration;

namespace ServerlessForecast.Cli.Commands;

/// <summary>The flags that override <c>config/settings.json</c>.</summary>
internal sealed class SettingsFlags(Command command)
{
    private readonly Option<string> models = command.Valued(
        "--models",
        "a,b",
        "The models to compare, or all. See sforecast models."
    );
    private readonly Option<string> horizons = command.Valued(
        "--horizons",
        "12,24",
        "The lead times to score, in steps of the grid."
    );
    private readonly Option<string> folds = command.Valued("--folds", "n", "The most cutoffs to test from.");
    private readonly Option<string> step = command.Valued("--step", "n", "The steps between cutoffs.");
    private readonly Option<string> cutoffs = command.Valued(
        "--cutoffs",
        "fixed|latest",
        "Keep the cutoffs in place as counts are added, or count them back from the end."
    );
    private readonly Option<string> preset = command.Valued(
        "--preset",
        "paper",
        "Follow the source study: its models and its hold-out."
    );
    private readonly GridFlags grid = new(command);
    private readonly Option<string> holidays = command.Valued(
        "--holidays",
        "code|file",
        "A region such as AU-WA, a file of dates, or both with a comma between."
    );
    private readonly Option<string> covariates = command.Valued(
        "--covariates",
        "file",
        "A file of weather, tides or the like."
    );
    private readonly Option<bool> hideFutureCovariates = command.Switch(
        "--hide-future-covariates",
        "Score each fold without the covariates after its cutoff."
    );
    private readonly Option<string> outages = command.Valued(
        "--outages",
        "file",
        "A file of known outages: site, start, end."
    );
    private readonly Option<string> closed = command.Valued(
        "--closed",
        "file",
        "A file of closures, past and future: site, start, end, days, hours."
    );
    private readonly Option<string> groups = command.Valued(
        "--groups",
        "file",
        "A file of regions or other sets of sites to add up: group, site."
    );
    private readonly Option<bool> deadAsOutage = command.Switch(
        "--dead-as-outage",
        "Treat implausible runs of zeros as outages."
    );
    private readonly Option<string> fill = command.Valued(
        "--fill",
        "a,b",
        "Methods to compare: seasonal, interpolation or a model. The first fills."
    );
    private readonly Option<string> yearStart = command.Valued(
        "--year-start",
        "month",
        "The month, from 1 to 12, in which a yearly total starts."
    );
    private readonly Option<string> imputations = command.Valued(
        "--imputations",
        "n",
        "Also write this many joint draws of the missing counts."
    );
    private readonly Option<bool> keepBacktests = command.Switch(
        "--keep-backtests",
        "Also write every fold's forecasts."
    );
    private readonly Option<bool> csv = command.Switch("--csv", "Also write each table as CSV.");

    public Settings Read(ParseResult parsed) =>
        grid.Read(parsed) with
        {
            Models = parsed.List(models),
            Horizons = parsed.Numbers(horizons),
            Folds = parsed.Number(folds),
            Step = parsed.Number(step),
            Cutoffs = parsed.GetValue(cutoffs),
            Preset = parsed.GetValue(preset),

            Holidays = parsed.GetValue(holidays) is { } path && File.Exists(path) ? [path] : parsed.List(holidays),
            Covariates = parsed.GetValue(covariates),
            HideFutureCovariates = parsed.IsOn(hideFutureCovariates),
            Outages = parsed.GetValue(outages),
            Closed = parsed.GetValue(closed),
            Groups = parsed.GetValue(groups),
            DeadAsOutage = parsed.IsOn(deadAsOutage),
            Fill = parsed.List(fill),
            YearStart = parsed.Number(yearStart),
            Imputations = parsed.Number(imputations),
            KeepBacktests = parsed.IsOn(keepBacktests),
            Csv = parsed.IsOn(csv),
        };
}
