using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.CountFiles;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <param name="First">The local time of the first observed step; null if there is none.</param>
public sealed record InspectedSite(
    string Site,
    string Interval,
    DateTime? First,
    DateTime? Last,
    int Observed,
    int Missing,
    int Zeros,
    double Total
);

/// <summary>How a file would be understood, found without storing anything.</summary>
/// <param name="Interval">That of most of its sites.</param>
public sealed record Inspection(
    string? Interval,
    IReadOnlyList<InspectedSite> Sites,
    IReadOnlyList<string> Notes,
    Refusal? Refusal = null
)
{
    /// <param name="content">Can seek.</param>
    public static Inspection Of(Stream content, string name, Settings settings)
    {
        try
        {
            var options = settings.ReadingOf(name);
            var file = CountFile.Read(content, name, options);
            var zone = DateTimeZoneProviders.Tzdb[options.Timezone ?? "UTC"];
            var joined = file
                .Sites.Where(site => site.Readings.Count > 0)
                .GroupBy(
                    site => site.Site,
                    (site, parts) => (Site: site, Joined: SeriesJoin.Of([.. parts], zone, settings.Grid))
                )
                .ToList();
            InspectedSite[] sites =
            [
                .. joined
                    .Where(each => each.Joined.Series is not null)
                    .Select(each => Describe(each.Site, each.Joined.Series!, each.Joined.Finest!)),
            ];
            return new Inspection(
                sites.CountBy(site => site.Interval).DefaultIfEmpty().MaxBy(each => each.Value).Key,
                sites,
                [
                    .. file.Notes,
                    .. joined
                        .Where(each => each.Joined.Note is not null)
                        .GroupBy(
                            each => each.Joined.Note,
                            (note, same) => $"{ReadingNotes.List(same.Select(each => each.Site))}: {note}"
                        ),
                ]
            );
        }
        catch (RefusedFileException refused)
        {
            return new Inspection(null, [], [], refused.Refusal);
        }
        catch (ReaderFaultException fault)
        {
            return new Inspection(null, [], [], fault.Report);
        }
    }

    private static InspectedSite Describe(string site, CountSeries series, CountSeries finest)
    {
        var (span, summary) = (series.ObservedSpan(), series.Summary);
        DateTime? Local(int? step) => step is null ? null : series.Grid.LocalAt(step.Value).ToDateTimeUnspecified();
        return new InspectedSite(
            site,
            series.Grid.Interval.ToString(),
            Local(span?.Start),
            Local(span?.End - 1),
            summary.Observed,
            series.Length - summary.Observed,
            summary.Zeros,
            finest.Counted
        );
    }
}
