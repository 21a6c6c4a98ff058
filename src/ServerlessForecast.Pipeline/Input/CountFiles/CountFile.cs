using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input.Checks;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>The counts of one file, and how it was understood.</summary>
internal sealed class CountFile
{
    private readonly ReadingNotes notes = new();

    private CountFile(Stream content, string name, ReadingOptions options, long room)
    {
        var written = ReaderFaultException.Contain(() => FileContents.Read(content, name, options, notes, room));
        Sites = ReaderFaultException.ContainIn(Resolve(written, options));
    }

    /// <summary>
    /// One for each site and interval. Each is put on its grid as it is reached, and may then still refuse the file.
    /// </summary>
    public IEnumerable<SiteReadings> Sites { get; }

    /// <summary>Every assumption, the warnings included. Complete once the sites have been gone through.</summary>
    public IReadOnlyList<string> Notes => [.. notes.Assumptions.Distinct(), .. Warnings];

    public IReadOnlyList<string> Warnings => notes.Warnings;

    public IReadOnlyList<Doubt> Doubts => notes.Doubts;

    /// <param name="content">Can seek, and is left open. Its first bytes decide its format, whatever its name.</param>
    /// <param name="name">The file's path below <c>incoming/</c>.</param>
    /// <param name="room">The bytes of disk that unpacking may take.</param>
    /// <exception cref="RefusedFileException">
    /// The file cannot be read, or could be read in more than one way.
    /// </exception>
    /// <exception cref="ReaderFaultException">The reading failed, through no fault of the file.</exception>
    public static CountFile Read(Stream content, string name, ReadingOptions options, long room = Limits.Bytes) =>
        new(content, name, options, room);

    private IEnumerable<SiteReadings> Resolve(List<PendingSeries> written, ReadingOptions options)
    {
        var zone = options.Timezone is null ? null : DateTimeZoneProviders.Tzdb[options.Timezone];
        var bin = options.EventInterval is null ? GridInterval.Hour : GridInterval.Parse(options.EventInterval);

        var steps = 0L;
        var isCumulative = options.Values == ValueKind.Cumulative;
        foreach (var site in Spellings.Merge(written, notes).Select(site => StrayDates.SetAside(site, notes)))
        {
            SiteTimeline.WarnOfDisorder(site, notes);
            foreach (
                var resolved in site.Kind switch
                {
                    RowKind.Event => [EventBins.Of(site, bin, zone ?? DateTimeZone.Utc, options, notes)],
                    RowKind.Visit => [VisitBins.Of(site, bin, zone ?? DateTimeZone.Utc, options, notes)],
                    _ => SiteTimeline.Resolve(site, zone, notes),
                }
            )
            {
                if ((steps += resolved.Readings.Count) > Limits.Cells)
                {
                    throw Limits.Exceeded(site.Rows[0].Line, $"{Limits.Cells} steps");
                }

                CountChecks.Run(resolved, site.Kind, options, notes);
                yield return resolved with
                {
                    IsCumulative = isCumulative,
                    AbsentIsZero = options.BlanksAreZero,
                };
            }
        }

        notes.Assumptions.Add(
            zone is null
                ? "No time zone is set, so times are taken as written, or as UTC if they have an offset."
                : $"Local time is that of {zone.Id}."
        );
    }
}
