using ServerlessForecast.Core.Quality;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record FlagRow(string Site, TimeRange Range, FlagKind Kind, string Detail)
{
    public static Table<FlagRow> Table { get; } =
        new Table<FlagRow>("flags")
            .Text("site", row => row.Site)
            .Range(row => row.Range)
            .Label("kind", row => row.Kind)
            .Text("detail", row => row.Detail);
}
