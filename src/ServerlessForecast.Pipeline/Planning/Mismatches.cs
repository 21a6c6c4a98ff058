using NodaTime;
using ServerlessForecast.Core;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Planning;

/// <summary>
/// Finds the sites and dates in the settings that match no counts. A misspelt site or a wrong year would otherwise go
/// without its outages, closures, holidays, covariates or partner, and nobody would know.
/// </summary>
internal static class Mismatches
{
    /// <param name="files">By their names below <c>config/</c>.</param>
    public static IEnumerable<Doubt> Of(
        IEnumerable<(string Name, FileScope Scope)> files,
        Settings settings,
        IReadOnlyList<IGrouping<string, SeriesPart>> sites
    )
    {
        string[] names = [.. sites.Select(site => site.Key)];
        return files
            .SelectMany(file =>
                UnknownSites("It names", file.Scope.Periods.Select(site => site.Key).Except([RowSites.All]), names)
                    .Concat(UnmatchedDates(file.Scope, settings, sites))
                    .Select(doubt => doubt with { File = StoreLayout.ConfigFile(file.Name) })
            )
            .Concat(UnknownSites("The pairs name", settings.Pairs?.SelectMany(pair => pair) ?? [], names));
    }

    private static Doubt[] UnknownSites(string subject, IEnumerable<string> named, string[] sites)
    {
        string[] unknown = [.. named.Except(sites)];
        var list = ReadingNotes.List(unknown);
        return unknown switch
        {
            [] => [],
            [var only] =>
            [
                new(
                    DoubtKind.Settings,
                    $"{subject} the site {list}, which has no counts.{Suggestion.For(only, sites)}",
                    "Spell it as the sites table does."
                ),
            ],
            _ =>
            [
                new(
                    DoubtKind.Settings,
                    $"{subject} the sites {list}, which have no counts.",
                    "Spell them as the sites table does."
                ),
            ],
        };
    }

    private static IReadOnlyList<Doubt> UnmatchedDates(
        FileScope scope,
        Settings settings,
        IReadOnlyList<IGrouping<string, SeriesPart>> sites
    )
    {
        IEnumerable<(long Start, long End)> PeriodsAt(string site) =>
            scope.Periods[site].Concat(scope.Periods[RowSites.All]);
        var unmatched = sites
            .Where(site =>
                Span(site, scope.ShapesForecasts, settings) is var (start, end)
                && !PeriodsAt(site.Key).Any(period => period.Start < end && period.End > start)
            )
            .Select(site => site.Key)
            .ToList();
        var notes = new ReadingNotes();
        if (unmatched.Count < sites.Count || scope.Periods.Count == 0)
        {
            foreach (var site in scope.IsForEverySite ? unmatched : [])
            {
                notes.WarnAt(
                    site,
                    "The covariates cover none of its steps.",
                    "Check their dates and sites.",
                    DoubtKind.Settings
                );
            }

            return notes.Doubts;
        }

        var compared = scope.ShapesForecasts ? "counts or forecasts" : "counts";

        // A file of unknown sites alone has been reported for those.
        return unmatched.Exists(site => PeriodsAt(site).Any())
            ?
            [
                new(
                    DoubtKind.Settings,
                    $"Its dates match none of the {compared}, so it has no effect.",
                    "Check its years, and the order of day and month."
                ),
            ]
            : [];
    }

    /// <returns>In seconds of Unix time; null if it is not known.</returns>
    private static (long Start, long End)? Span(IEnumerable<SeriesPart> parts, bool withForecast, Settings settings)
    {
        if (parts.Any(part => part.First is null || part.Last is null))
        {
            return null;
        }

        static long Seconds(LocalDateTime utc) => utc.InUtc().ToInstant().ToUnixTimeSeconds();
        var newest = parts.MaxBy(part => part.Last)!;
        var interval = GridInterval.Parse(newest.Interval);
        var end = Seconds(interval.Advance(LocalDateTime.FromDateTime(newest.Last!.Value), 1));

        // In seconds, since the longest horizon in months can pass the end of the calendar.
        var grid = settings.Grid ?? parts.Select(part => GridInterval.Parse(part.Interval)).MaxBy(Length)!;
        var reach = withForecast ? settings.SchemeFor(grid).Horizons[^1] * Length(grid) : 0;
        return (Seconds(LocalDateTime.FromDateTime(parts.Min(part => part.First!.Value))), end + reach);
    }

    private static long Length(GridInterval interval) =>
        (60L * interval.Minutes) + (31L * NodaConstants.SecondsPerDay * interval.Months);
}
