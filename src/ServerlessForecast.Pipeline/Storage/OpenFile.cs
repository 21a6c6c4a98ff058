namespace ServerlessForecast.Pipeline.Storage;

public sealed record OpenFile(StoredFile File, Stream Content) : IAsyncDisposable
{
    public ValueTask DisposeAsync() => Content.DisposeAsync();
}
