namespace ServerlessForecast.Core.Clustering;

/// <summary>The cluster that a site or a group lies nearest to.</summary>
/// <param name="Cluster">From 0, for the largest.</param>
/// <param name="Weight">Its fuzzy weight there, up to 1. Near a half, it lies between two clusters.</param>
public readonly record struct ClusterMembership(int Cluster, double Weight);
