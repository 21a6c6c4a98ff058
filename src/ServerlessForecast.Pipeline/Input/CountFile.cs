using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>The counts of one file, and how it was understood.</summary>
/// <param name="Notes">Every assumption, the warnings included.</param>
internal sealed record CountFile(
    IReadOnlyList<SiteReadings> Sites,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    /// <param name="content">Can seek, and is left open. Its first bytes decide its format, whatever its name.</param>
    /// <param name="name">The file's path below <c>incoming/</c>.</param>
    /// <exception cref="RefusedFileException">
    /// The file cannot be read, or could be read in more than one way.
    /// </exception>
    public static CountFile Read(Stream content, string name, ReadingOptions options)
    {
        var notes = new ReadingNotes();
        var written = FileContents.Read(
            content,
            Words.Name(options.Site ?? SiteNames.OfFile(name)),
            options,
            notes,
            mayBeZipped: true
        );
        var zone = options.Timezone is null ? null : DateTimeZoneProviders.Tzdb[options.Timezone];
        var bin = options.EventInterval is null ? GridInterval.Hour : GridInterval.Parse(options.EventInterval);

        var (sites, steps) = (new List<SiteReadings>(), 0L);
        foreach (var site in Spellings.Merge(written, notes))
        {
            sites.Add(
                site.AreEvents
                    ? EventBins.Of(site, bin, zone ?? DateTimeZone.Utc, notes)
                    : SiteTimeline.Resolve(site, zone, notes)
            );
            SiteTimeline.WarnOfStrays(site, notes);
            if ((steps += sites[^1].Readings.Count) > Limits.Cells)
            {
                throw Limits.Exceeded(site.Rows[0].Line, $"{Limits.Cells} steps");
            }
        }

        notes.Assumptions.Add(
            zone is null
                ? "No time zone is set, so times are taken as written, or as UTC if they have an offset."
                : $"Local time is that of {zone.Id}."
        );
        return new CountFile(
            sites,
            [.. notes.Assumptions.Distinct(), .. notes.AllWarnings.Distinct()],
            [.. notes.AllWarnings.Distinct()]
        );
    }
}
