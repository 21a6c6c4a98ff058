namespace ServerlessForecast.Pipeline.Storage;

/// <summary>Temporary files for content that may not fit in memory. Each is deleted when it is closed.</summary>
internal static class Scratch
{
    public static FileStream Create() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );

    public static async Task<FileStream> CopyOfAsync(Stream content, CancellationToken cancellation)
    {
        var copy = Create();
        await content.CopyToAsync(copy, cancellation);
        copy.Position = 0;
        return copy;
    }
}
