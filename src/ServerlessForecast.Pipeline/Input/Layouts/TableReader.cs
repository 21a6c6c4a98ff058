using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Works out a table's layout, and gives its rows by site.</summary>
/// <param name="fileSite">The site of counts that nothing else names.</param>
/// <param name="isTyped">Whether numbers were stored as numbers.</param>
internal sealed class TableReader(
    RawTable table,
    string fileSite,
    bool isTyped,
    ReadingOptions options,
    ReadingNotes notes
)
{
    /// <returns>Null if no column holds dates.</returns>
    public IReadOnlyList<PendingSeries>? Read()
    {
        var hours = options.CountColumns is null ? HourColumns.Find(table, notes) : [];
        if (RowTimes.Find(table, hours.Count > 0, options, notes) is not { } times)
        {
            return null;
        }

        var rows = DataRows.Of(table, times, notes);
        if (rows.Count == 0)
        {
            return null;
        }

        List<RawColumn> rest =
        [
            .. table.Columns.Except(times.Columns).Except(options.SiteColumns?.Select(table.Named) ?? []),
        ];
        LocalDateTime[] distinct = [.. rows.Select(row => times.At(row)!.Value.Time).Distinct()];
        var areEvents = options.Layout is { } layout
            ? layout == Layout.Events
            : hours.Count == 0 && (rest.Any(NamesImages) || !AreOnAGrid(distinct));
        long TimeOf(int row) => TimeKey(times.At(row)!.Value);
        var isLabel = new Lazy<Func<RawColumn, bool>>(() => SiteColumns.LabelTest(rest, rows, TimeOf));
        var counts = options.CountColumns?.Select(table.Named).ToList()
            ?? (
                hours.Count > 0
                    ? [.. hours.Select(each => each.Column)]
                    : CountColumns.Choose(rest, areEvents, column => isLabel.Value(column), options)
            );
        var sites = options.SiteColumns?.Select(table.Named).ToList()
            ?? (
                options.Site is not null
                    ? []
                    : SiteColumns.Choose([.. rest.Except(counts)], rows, areEvents || counts.Count == 0 ? null : TimeOf)
            );
        if (counts.Count == 0 && !areEvents)
        {
            // Events that were noted only to the hour or the day repeat their times. Steps that lost their counts do
            // not.
            var repeats = rows.CountBy(row => (times.At(row), SiteOf(sites, row))).Count(each => each.Value > 1);
            areEvents =
                options.Layout is null && repeats > rows.Count / 20
                    ? true
                    : throw new RefusedFileException(
                        table.HeaderLine,
                        "No column holds counts.",
                        "Name one with countColumns or, if each row is one event, set layout to events."
                    );
        }

        DataRows.CheckWidths(
            table,
            rows,
            table
                .Columns.Index()
                .Where(each => sites.Contains(each.Item) || (counts is [var only] && only == each.Item))
                .Select(each => each.Index + 1)
                .DefaultIfEmpty()
                .Max()
        );
        Describe(sites, counts, [.. rest.Except(counts).Except(sites)], areEvents, hours.Count > 0);
        var values = CountColumns.Read(
            table,
            counts,
            rows,
            options.DecimalMark?[0] ?? (isTyped ? '.' : null),
            options,
            notes
        );
        if (hours.Count == 0)
        {
            CountColumns.NoteSums(counts, values, rows, notes);
        }

        // What each row holds: a name's last part, seconds to add to the row's time, and the count.
        (string? Name, int Seconds, Func<int, double?> Value)[] fields =
            counts.Count == 0 ? [(null, 0, _ => 1)]
            : hours.Count > 0 ? [.. hours.Select((each, i) => ((string?)null, each.Seconds, values[i]))]
            : [.. counts.Select((column, i) => (SeriesName(column, counts, sites), 0, values[i]))];
        var areEnds = options.Stamps is { } stamps ? stamps == StampPosition.End : times.AreEnds && !areEvents;
        return Collect(rows, sites, times, fields, (site, written) =>
            new WrittenSeries(site, written, areEvents, areEnds)
        );
    }

    private static bool NamesImages(RawColumn column) =>
        column.Share(text =>
            Path.GetExtension(text).ToUpperInvariant() is ".JPG" or ".JPEG" or ".PNG" or ".MP4" or ".AVI" or ".MOV"
        ) > 0.5;

    /// <summary>Events fall anywhere: in bursts, off any grid, or on a few of all the minutes.</summary>
    private static bool AreOnAGrid(LocalDateTime[] times)
    {
        LocalDateTime[] minutes = [.. times.Select(GridInference.NearMinute).Distinct()];
        var interval = GridInference.Interval(minutes);
        if (interval.Minutes == 1)
        {
            // Most rows of a logger follow the one before, however long its outages or far its stray dates.
            Array.Sort(minutes);
            return 2 * minutes.Zip(minutes.Skip(1), interval.StepsBetween).Count(steps => steps == 1)
                    >= minutes.Length - 1
                && (minutes.Length > 1000 || 2 * minutes.Length > interval.StepsBetween(minutes[0], minutes[^1]))
                && times.Length < 1.1 * minutes.Length;
        }

        if (times.Length - minutes.Length > Math.Max(2, 0.01 * times.Length) && times.Length < 2 * minutes.Length)
        {
            return false;
        }

        // A stray row or two is a mistake to refuse. The sites of one file may be on several round grids.
        var strays = (1 - GridInference.ShareOn(minutes, interval)) * minutes.Length;
        return strays < Math.Min(0.5 * minutes.Length, Math.Max(2.5, 0.1 * minutes.Length))
            ? times.Count(time => GridInference.NearMinute(time).Second != 0) <= 0.1 * times.Length
            : minutes.Length > 20 && GridInference.ShareOn(minutes, GridInterval.Parse("PT5M")) == 1;
    }

    private static long TimeKey((LocalDateTime Time, Offset? Offset) stamp) =>
        stamp.Time.WithOffset(stamp.Offset ?? Offset.Zero).ToInstant().ToUnixTimeSeconds();

    private static string SiteOf(List<RawColumn> sites, int row) =>
        sites is [var only] ? only[row] : string.Join(' ', sites.Select(column => column[row]));

    /// <summary>A column's part in its series' name; null if the site alone names it.</summary>
    private static string? SeriesName(RawColumn column, List<RawColumn> counts, List<RawColumn> sites) =>
        counts.Count == 1 && (sites.Count > 0 || column.Name.IsPlain || column.Name.IsCount) ? null : column.Name.Text;

    private List<PendingSeries> Collect(
        List<int> rows,
        List<RawColumn> sites,
        RowTimes times,
        (string? Name, int Seconds, Func<int, double?> Value)[] fields,
        Func<string, List<WrittenRow>, WrittenSeries> create
    )
    {
        if (
            fields
                .Where(field => field.Name is not null)
                .CountBy(field => field.Name!)
                .FirstOrDefault(same => same.Value > 1)
                .Key is
            { } twice
        )
        {
            throw new RefusedFileException(
                table.HeaderLine,
                $"The header has several columns {RefusedFileException.Quote(twice)}.",
                "Give each its own name."
            );
        }

        // A cell is numbered by its row and field. Limits.Cells keeps that within an int.
        var (series, byText) = (new Dictionary<string, List<int>>(), new Dictionary<string, List<int>[]>());
        foreach (var row in rows)
        {
            var text = SiteOf(sites, row);
            if (!byText.TryGetValue(text, out var targets))
            {
                var names = fields.Select(field => Name(sites, row, field.Name));
                byText[text] = targets = [.. names.Select(name => series[name] = series.GetValueOrDefault(name) ?? [])];
                if (series.Count > Limits.Sites)
                {
                    throw Limits.Exceeded(table.Lines[row], $"{Limits.Sites} sites");
                }
            }

            for (var i = 0; i < fields.Length; i++)
            {
                // Reading it now refuses the file at its first bad count, whichever site that belongs to.
                _ = fields[i].Value(row);
                targets[i].Add((row * fields.Length) + i);
            }
        }

        WrittenRow Written(int cell)
        {
            var (row, field) = Math.DivRem(cell, fields.Length);
            var (time, offset) = times.At(row)!.Value;
            return new WrittenRow(
                table.Lines[row],
                time.PlusSeconds(fields[field].Seconds),
                offset,
                fields[field].Value(row)
            );
        }

        return
        [
            .. series.Select(site => new PendingSeries(site.Key, () =>
                create(site.Key, site.Value.ConvertAll(Written))
            )),
        ];
    }

    private string Name(List<RawColumn> sites, int row, string? column)
    {
        var site = Words.Name(SiteOf(sites, row));
        if (sites.Count > 0 && site.Length == 0)
        {
            throw new RefusedFileException(
                table.Lines[row],
                "The site's name is empty.",
                "Name the site in every row."
            );
        }

        // A direction or "in" alone would be the same site in every file.
        var needsFile =
            sites.Count > 0
                ? sites.All(each => each.Name.IsQualifier)
                : column is null || options.Site is not null || new ColumnName(column).IsPlain;
        var name = string.Join(
            ' ',
            new[] { needsFile ? fileSite : null, site, column }.Where(part => part?.Length > 0)
        );
        return name.Length <= Limits.SiteNameLength
            ? name
            : throw new RefusedFileException(
                table.Lines[row],
                "The site's name is too long.",
                $"Keep it to {Limits.SiteNameLength} characters."
            );
    }

    private void Describe(
        List<RawColumn> sites,
        List<RawColumn> counts,
        List<RawColumn> unused,
        bool areEvents,
        bool areHours
    )
    {
        notes.Assumptions.Add(
            sites.Count > 0
                ? $"The site is in {RawTable.Names(sites)}."
                : $"No column names the site, so the counts' headers do, or else {RefusedFileException.Quote(fileSite)}."
        );
        if (!areHours)
        {
            notes.Assumptions.Add(
                counts.Count == 0
                    ? "Each row is one event."
                    : $"The counts{(areEvents ? " of each event" : "")} are in {RawTable.Names(counts)}."
            );
        }

        foreach (var columns in unused.GroupBy(column => column.IsEmpty ? "Empty" : "Not used"))
        {
            // Numbers that no rule accounts for may be counts that the user wants.
            var isDoubtful =
                !areEvents
                && !areHours
                && columns.Any(column =>
                    column.Name is { IsNotCount: false, IsKnown: false } && column.Share(Numerals.IsNumber) > 0.1
                );
            var note = $"{columns.Key}: {RawTable.Names(columns)}.";
            if (isDoubtful)
            {
                notes.Warn(note, "If any holds counts, set countColumns.");
            }
            else
            {
                notes.Assumptions.Add(note);
            }
        }
    }
}
