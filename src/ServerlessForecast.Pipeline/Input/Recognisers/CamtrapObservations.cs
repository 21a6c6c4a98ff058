using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>
/// The observations of a Camera Trap Data Package (camtrap-dp.tdwg.org). A deployment is a site. Each animal is listed
/// once for the event, and again for every image of it.
/// </summary>
internal static class CamtrapObservations
{
    private static readonly HashSet<string> Types = Words.Set("animal human vehicle blank unknown unclassified");

    public static bool AreIn(RawTable raw) =>
        raw.Term("deploymentID") is not null && raw.Term("observationType") is not null;

    public static ColumnRoles? Match(CountTable table)
    {
        var (raw, options) = (table.Raw, table.Options);
        string[]? start = (raw.Term("eventStart") ?? raw.Term("timestamp")) is { } time ? [time.Name.Text] : null;
        if (
            options.Layout == Layout.Counts
            || !AreIn(raw)
            || DatedRows.Of(raw, options with { TimeColumns = options.TimeColumns ?? start }, table.Notes)
                is not { } dated
        )
        {
            return null;
        }

        var sites = options is { Site: null, SiteColumns: null }
            ? [raw.Term("deploymentID")!]
            : table.Sites([], [], null);
        var count = table.NamedCounts?.FirstOrDefault() ?? raw.Term("count");
        string Size(int row) => count is null || Numerals.IsMissing(count[row]) ? "1" : count[row];
        var once = Once(table, Counted(table, dated.Rows, sites), row => Numerals.Parse(Size(row), '.') ?? 0)
            .ToHashSet();

        // A blank image shows that the camera ran, but names no species.
        var seen = RawColumn.Of(
            "count",
            Enumerable.Range(0, raw.Lines.Count).Select(row => once.Contains(row) ? Size(row) : "0")
        );
        return new(
            RowKind.Event,
            options.SiteColumns is null ? dated.Rows : dated.Rows.FindAll(once.Contains),
            [.. dated.Times.Columns, .. new[] { count }.OfType<RawColumn>()],
            sites,
            [new(seen, row => dated.At(row))]
        );
    }

    /// <summary>
    /// The rows of animals. People and vehicles count where they are kept apart, or are all there is.
    /// </summary>
    private static List<int> Counted(CountTable table, List<int> rows, List<RawColumn> sites)
    {
        var column = table.Raw.Term("observationType")!;
        var types = column.Texts.ConvertAll(Words.Letters);
        var countsAll = sites.Contains(column) || !types.Contains("animal");
        table.Notes.Assumptions.Add(
            $"Camtrap DP. The {(countsAll ? "animals, people and vehicles" : "animals")} of each event count once, "
                + "and an empty count is 1."
        );
        if (!countsAll && types.Exists(type => type is "human" or "vehicle"))
        {
            table.Notes.Warn(
                "People and vehicles were left out.",
                $"For a series of each, set {table.Raw.Setting("siteColumns", [.. sites, column])}."
            );
        }

        if (types.Where(type => type.Length > 0 && !Types.Contains(type)).ToList() is { Count: > 0 } unknown)
        {
            table.Notes.Warn(
                $"Observations of the type {ReadingNotes.List(unknown)} were not counted.",
                "Give them one of the standard's types, such as animal."
            );
        }

        return rows.FindAll(row =>
            types[column.Codes[row]] is var type && (type is "animal" || (countsAll && type is "human" or "vehicle"))
        );
    }

    /// <summary>
    /// The rows about whole events or, for an event without any, those of its fullest image of each species.
    /// </summary>
    private static IEnumerable<int> Once(CountTable table, List<int> rows, Func<int, double> size)
    {
        Func<int, string> Cells(string term) => table.Raw.Term(term) is { } column ? row => column[row] : _ => "";
        var (deployment, id, level) = (Cells("deploymentID"), Cells("eventID"), Cells("observationLevel"));
        var (species, media, start) = (Cells("scientificName"), Cells("mediaID"), Cells("eventStart"));
        var byLevel = rows.ToLookup(row => Words.Letters(level(row)) == "media");
        var events = byLevel[false].ToLookup(deployment, id).ToDictionary(each => each.Key, each => each.ToHashSet());

        // Without ids to match them by, a deployment's events are taken to cover all of its images.
        bool IsInAnEvent(int row) =>
            events.TryGetValue(deployment(row), out var ids)
            && (id(row).Length == 0 || ids.Contains(id(row)) || ids.Contains(""));
        var images = byLevel[true].Where(row => !IsInAnEvent(row)).ToLookup(row => id(row).Length > 0);
        if (images[false].Any())
        {
            table.Notes.Warn(
                "Some images belong to no event, so an animal in several of them is counted in each.",
                "Give them an eventID."
            );
        }

        var fullest = images[true]
            .GroupBy(row => (deployment(row), id(row), species(row)))
            .SelectMany(seen => seen.GroupBy(row => (media(row), start(row))).MaxBy(image => image.Sum(size))!);
        return byLevel[false].Concat(images[false]).Concat(fullest);
    }
}
