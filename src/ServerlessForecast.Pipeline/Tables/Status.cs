namespace ServerlessForecast.Pipeline.Tables;

public enum Status
{
    Ok,

    /// <summary>The data allow no result.</summary>
    Skipped,

    /// <summary>Something went wrong.</summary>
    Failed,
}
