using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>A place among events may be their site, or only where each was bound for.</summary>
internal static class UnusedPlaces
{
    public static void Check(CountTable table, ColumnRoles roles)
    {
        if (
            roles is { Kind: RowKind.Event, Sites: [], Dated: { } dated }
            && table.Options is { Site: null, SiteColumns: null }
            && SiteColumns.Place(dated.Rest, dated.Rows, []) is { } place
        )
        {
            table.Notes.Warn(
                $"The events of all the places in {RawTable.Names([place])} were added up as one site.",
                $"For a site each, set {table.Raw.Setting("siteColumns", [place])}; to confirm it, set "
                    + $"{OptionText.To("site", "NAME")}."
            );
        }
    }
}
