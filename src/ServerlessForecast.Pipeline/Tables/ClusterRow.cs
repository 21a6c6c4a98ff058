using ServerlessForecast.Core.Clustering;

namespace ServerlessForecast.Pipeline.Tables;

internal enum ClusterLevel
{
    Site,
    Group,
}

/// <param name="Membership">Null for one that has no usual week.</param>
internal sealed record ClusterRow(ClusterLevel Level, string Name, ClusterMembership? Membership)
{
    public static Table<ClusterRow> Table { get; } =
        new Table<ClusterRow>("clusters")
            .Label("level", row => row.Level)
            .Text("name", row => row.Name)
            .Whole("cluster", row => row.Membership?.Cluster + 1)
            .Number("membership", row => row.Membership?.Weight);
}
