using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

// These pass between the steps, and so through Durable's queues: they refer to the store and hold no data.

/// <summary>One site's share of a run.</summary>
/// <param name="SiteKey">Stands for the site's name, and is safe in a path or an instance id.</param>
public sealed record SiteRequest(string RunId, string SiteKey);

/// <summary>Cells of one site and model, which share their fits.</summary>
public sealed record CellBatch(SiteRequest Site, string Model, IReadOnlyList<int> Horizons);

/// <summary>One group's share of a run.</summary>
/// <param name="Index">Its place among the run's groups.</param>
public sealed record GroupRequest(string RunId, int Index)
{
    internal string Folder => $"{StoreLayout.RunWork(RunId)}/groups/{Index}";
}

/// <summary>One of a run's outputs: a table, or the report.</summary>
public sealed record OutputRequest(string RunId, string Name);
