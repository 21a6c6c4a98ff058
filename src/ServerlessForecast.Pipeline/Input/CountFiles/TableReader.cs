using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Checks;
using ServerlessForecast.Pipeline.Input.Layouts;
using ServerlessForecast.Pipeline.Input.Recognisers;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Works out a table's layout, checks that reading, and gives its rows by site.</summary>
internal static class TableReader
{
    /// <summary>The first that matches decides, so the particular come before the general.</summary>
    private static readonly Func<CountTable, ColumnRoles?>[] Layouts =
    [
        CamtrapObservations.Match,
        CamtrapPackage.Match,
        DateColumns.Match,
        MonthColumns.Match,
        YearColumns.Match,
        DayColumns.Match,
        HourColumns.Match,
        SpotCounts.Match,
        SummedSteps.Match,
        EventRows.Match,
        StepRows.Match,
    ];

    private static readonly Action<CountTable, ColumnRoles>[] Checks =
    [
        MisplacedTimes.Check,
        Measurements.Check,
        UnusedNumbers.Check,
        UnusedPlaces.Check,
        OddGrid.Check,
    ];

    /// <param name="fileSite">The site of counts that nothing else names.</param>
    /// <returns>Null if it holds no dates.</returns>
    public static IReadOnlyList<PendingSeries>? Read(CountTable table, string fileSite)
    {
        if (Layouts.Select(match => match(table)).FirstOrDefault(found => found is not null) is not { } roles)
        {
            return table.Dated is null ? null : throw NoCounts(table);
        }

        if (roles.Rows.Count == 0)
        {
            table.Notes.Assumptions.Add("It holds no counts, and was passed over.");
            return [];
        }

        var needed = table
            .Raw.Columns.Index()
            .Where(each => roles.Sites.Contains(each.Item) || (roles.Counts is [var only] && only == each.Item));
        DataRows.CheckWidths(table.Raw, roles.Rows, needed.Select(each => each.Index + 1).DefaultIfEmpty().Max());
        Describe(roles, fileSite, table.Notes);
        Array.ForEach(Checks, check => check(table, roles));
        return new TableSeries(table, roles, fileSite).Collect();
    }

    private static RefusedFileException NoCounts(CountTable table)
    {
        var numbers = table.Dated!.Rest.FindAll(column => column.Share(Numerals.IsNumber) > 0.5);
        var named =
            numbers.Count == 0
                ? ""
                : $"If they are in {RawTable.Names(numbers)}, set {table.Raw.Setting("countColumns", numbers)}. ";
        return new(
            table.Raw.HeaderLine,
            "No column holds counts.",
            $"{named}If each row is one event, set {OptionText.To("layout", Layout.Events)}."
        );
    }

    private static void Describe(ColumnRoles roles, string fileSite, ReadingNotes notes)
    {
        notes.Assumptions.Add(
            roles.Sites.Count > 0
                ? $"The site is in {RawTable.Names(roles.Sites)}."
                : "No column names the site, so the counts' headers do, or else "
                    + $"{RefusedFileException.Quote(fileSite)}."
        );
        if (roles.Dated is not null)
        {
            notes.Assumptions.Add(
                roles.Counts.Count == 0
                    ? "Each row is one event."
                    : $"The counts{(roles.Kind == RowKind.Event ? " of each event" : "")} are in "
                        + $"{RawTable.Names(roles.Counts)}."
            );
        }
    }
}
