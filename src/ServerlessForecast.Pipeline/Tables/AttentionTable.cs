using ServerlessForecast.Pipeline.Doubts;

namespace ServerlessForecast.Pipeline.Tables;

internal static class AttentionTable
{
    public static Table<Doubt> Table { get; } =
        new Table<Doubt>("attention")
            .Text("site", row => row.Site)
            .Text("file", row => row.File)
            .Label("kind", row => row.Kind)
            .Text("detail", row => row.Detail)
            .Text("remedy", row => row.Remedy);
}
