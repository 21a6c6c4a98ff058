using NodaTime;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>The rows of a table that have a time, and the columns that are left for sites and counts.</summary>
internal sealed class DatedRows
{
    private readonly LocalTime? dayStart;
    private readonly int? lastMinuteOf;
    private readonly Lazy<bool> areOnAGrid;

    private DatedRows(RawTable table, RowTimes times, List<int> rows, ReadingOptions options, ReadingNotes notes)
    {
        (Times, Rows) = (times, rows);
        Rest = [.. table.Columns.Except(times.Columns).Except(options.SiteColumns?.Select(table.Named) ?? [])];
        if (times.HasTimesOfDay && options.Layout != Layout.Spots)
        {
            dayStart =
                times.Columns.Count > times.DateColumns.Count
                    ? LateDays.Start(rows.Select(row => At(row).Time), notes)
                    : null;
            lastMinuteOf = options.Stamps == StampPosition.Start ? null : LastMinutes.Step(Distinct());
        }

        if (lastMinuteOf is not null)
        {
            notes.Assumptions.Add("Each time is the last minute of its step.");
        }

        AreEnds = lastMinuteOf is null && (options.Stamps is { } stamps ? stamps == StampPosition.End : times.AreEnds);
        areOnAGrid = new(() => GridInference.AreOnAGrid(Distinct()));
    }

    public RowTimes Times { get; }

    public List<int> Rows { get; }

    /// <summary>The columns that give no time, nor a site that the user named.</summary>
    public List<RawColumn> Rest { get; }

    /// <summary>Whether the times, if they are those of steps, mark their ends.</summary>
    public bool AreEnds { get; }

    public bool AreOnAGrid => areOnAGrid.Value;

    /// <returns>Null if no row has a date.</returns>
    public static DatedRows? Of(
        RawTable table,
        ReadingOptions options,
        ReadingNotes notes,
        bool hasHourColumns = false
    ) =>
        RowTimes.Find(table, hasHourColumns, options, notes) is { } times
        && DataRows.Of(table, times.Columns, row => times.At(row) is not null, notes) is { Count: > 0 } rows
            ? new DatedRows(table, times, rows, options, notes)
            : null;

    /// <param name="row">One of <see cref="Rows"/>.</param>
    public RowTime At(int row)
    {
        var (time, offset) = Times.At(row)!.Value;
        time = time.TimeOfDay < dayStart && !Times.IsAt24(row) ? time.PlusDays(1) : time;
        return new(lastMinuteOf is { } minutes ? LastMinutes.Start(time, minutes) : time, offset);
    }

    /// <summary>The row's time in seconds, which is equal for equal instants.</summary>
    public long Key(int row)
    {
        var (time, offset) = At(row);
        return time.WithOffset(offset ?? Offset.Zero).ToInstant().ToUnixTimeSeconds();
    }

    private LocalDateTime[] Distinct() => [.. Rows.Select(row => At(row).Time).Distinct()];
}
