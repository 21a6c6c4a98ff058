namespace ServerlessForecast.LocalHost;

/// <param name="Hub">The connection string of the account that holds Durable's queues and history.</param>
/// <param name="Store">That of the store.</param>
internal sealed record HostSetup(string Hub, string Store)
{
    /// <summary>
    /// Whether to give up on a silent worker within seconds. That can stall a long run, which it overloads.
    /// </summary>
    public bool FailsOverQuickly { get; init; }

    public int Partitions { get; init; } = 1;

    public int Activities { get; init; } = 4;

    /// <summary>The application setting; null for its default.</summary>
    public string? ScratchMiB { get; init; }

    /// <summary>The memory that a worker process may use; null for all.</summary>
    public long? HeapBytes { get; init; }

    /// <summary>If set, a worker process only runs the blob trigger for this file, and ends.</summary>
    public string? Dropped { get; init; }
}
