using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>
/// A table of steps that the user calls events, to have the rows of a step added. Counting its rows would give 1 for
/// every step, so its columns of counts are kept.
/// </summary>
internal static class SummedSteps
{
    public static ColumnRoles? Match(CountTable table)
    {
        if (
            table.Options is not { Layout: Layout.Events, CountColumns: null }
            || table.Dated is not { AreOnAGrid: true } dated
            || EventRows.AreImages(dated)
            || CountColumns.Named(dated.Rest, table.Options).Count > 0
            || StepRows.Roles(table) is not { } steps
        )
        {
            return null;
        }

        var times = dated.Rows.Select(row => dated.At(row).Time).Distinct().Order().ToList();
        var interval = GridInference.Interval(times);
        var fillsItsGrid =
            4 * times.Zip(times.Skip(1), interval.StepsBetween).Count(gap => gap == 1) >= 3 * (times.Count - 1);
        return
            fillsItsGrid
            && 10 * dated.Rows.DistinctBy(row => (dated.Key(row), steps.SiteAt(row))).Count() >= 8 * dated.Rows.Count
            ? steps with
            {
                Kind = RowKind.Part,
            }
            : null;
    }
}
