namespace ServerlessForecast.Pipeline.Storage;

/// <summary>Temporary files for content that may not fit in memory. None outlives its stream or its process.</summary>
internal static class Scratch
{
    /// <summary>ENOSPC, and ERROR_DISK_FULL on Windows.</summary>
    private const int NoSpace = 28,
        DiskFull = 112;

    public static FileStream Create()
    {
        // Only Windows honours DeleteOnClose for a process that is killed. Elsewhere an open file needs no name.
        var (path, isWindows) = (Path.GetTempFileName(), OperatingSystem.IsWindows());
        var options = isWindows ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!isWindows)
        {
            File.Delete(path);
        }

        return file;
    }

    public static async Task<FileStream> CopyOfAsync(Stream content, CancellationToken cancellation)
    {
        var copy = Create();
        try
        {
            await content.CopyToAsync(copy, cancellation);
            copy.Position = 0;
            return copy;
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }

    /// <summary>What a full disk throws, for a limit that stops short of filling it.</summary>
    public static IOException Full() => new("The temporary files have used up their room.", NoSpace);

    public static bool IsFull(Exception fault) =>
        fault is IOException && (fault.HResult & 0xFFFF) is NoSpace or DiskFull;
}
