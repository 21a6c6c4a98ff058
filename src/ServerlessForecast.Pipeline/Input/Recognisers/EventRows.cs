using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each event or image. Only a column that is named as a count weights it.</summary>
internal static class EventRows
{
    public static ColumnRoles? Match(CountTable table)
    {
        if (table.Options.Layout is not (null or Layout.Events) || table.Dated is not { } dated)
        {
            return null;
        }

        var isSet = table.Options.Layout is not null;
        var isIrregular = AreImages(dated) || !dated.AreOnAGrid;
        if (!isSet && !isIrregular && table.StepCounts.Count > 0)
        {
            return null;
        }

        var weights = table.NamedCounts ?? CountColumns.Named(dated.Rest, table.Options);
        var roles = ColumnRoles.Of(
            RowKind.Event,
            dated,
            table.Sites(dated.Rest.Except(weights), dated.Rows, null),
            weights
        ) with
        {
            AreEnds = table.Options.Stamps == StampPosition.End,
        };

        // Events that were noted only to the hour or the day repeat their times. Steps that lost their counts do not.
        return
            isSet
            || isIrregular
            || dated.Rows.CountBy(row => (dated.At(row), roles.SiteAt(row))).Count(same => same.Value > 1)
                > dated.Rows.Count / 20
            ? roles
            : null;
    }

    public static bool AreImages(DatedRows dated) =>
        dated.Rest.Exists(column =>
            column.Share(text =>
                Path.GetExtension(text).ToUpperInvariant() is ".JPG" or ".JPEG" or ".PNG" or ".MP4" or ".AVI" or ".MOV"
            ) > 0.5
        );
}
