namespace ServerlessForecast.Pipeline.Storage;

/// <summary>
/// The files of one deployment. A path is separated by slashes, and its first part is a top folder or container.
/// Safe for use from several threads and processes.
/// </summary>
public interface IStore
{
    /// <summary>Where a user finds a path: on the disk, or at an address that holds no secret.</summary>
    string Locate(string path);

    /// <summary>Opens one version of a file for reading from start to end, or gives null if there is none.</summary>
    Task<OpenFile?> OpenAsync(string path, CancellationToken cancellation);

    /// <summary>Creates or replaces a file in one go: a reader sees the old content or the new, never a part.</summary>
    Task WriteAsync(string path, Stream content, CancellationToken cancellation);

    /// <summary>The same, for content that is made as it is written and may not fit in memory.</summary>
    Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation);

    /// <summary>The names of the folders directly below a folder, in ordinal order.</summary>
    Task<IReadOnlyList<string>> ListFoldersAsync(string folder, CancellationToken cancellation);

    /// <summary>The files at any depth below a folder, in ordinal order of path.</summary>
    Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation);

    /// <summary>Removes a file, if there is one.</summary>
    Task DeleteAsync(string path, CancellationToken cancellation);

    /// <summary>Removes a folder and all below it, if there is one.</summary>
    Task DeleteFolderAsync(string folder, CancellationToken cancellation);

    /// <summary>Waits for a named lock. It is held until it is disposed or its process dies.</summary>
    Task<IAsyncDisposable> LockAsync(string name, CancellationToken cancellation);

    /// <summary>Whether anyone holds a named lock now. It does not wait.</summary>
    Task<bool> IsLockedAsync(string name, CancellationToken cancellation);
}
