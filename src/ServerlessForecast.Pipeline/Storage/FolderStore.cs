namespace ServerlessForecast.Pipeline.Storage;

/// <summary>A store in a local folder.</summary>
public sealed class FolderStore(string root) : IStore
{
    public string Root { get; } = Path.GetFullPath(root);

    public string Locate(string path) =>
        !StoreLayout.IsRelative(path)
            ? throw new ArgumentException($"'{path}' is not a path inside the store.", nameof(path))
            : Path.Combine([Root, .. path.Split('/')]);

    public Task<OpenFile?> OpenAsync(string path, CancellationToken cancellation)
    {
        try
        {
            var stream = new FileStream(
                Locate(path),
                FileMode.Open,
                FileAccess.Read,
                FileShare.Read | FileShare.Delete
            );
            var file = Describe(path, stream.Length, File.GetLastWriteTimeUtc(stream.SafeFileHandle));
            return Task.FromResult<OpenFile?>(new OpenFile(file, stream));
        }
        catch (IOException absent) when (absent is FileNotFoundException or DirectoryNotFoundException)
        {
            return Task.FromResult<OpenFile?>(null);
        }
    }

    public Task WriteAsync(string path, Stream content, CancellationToken cancellation) =>
        WriteAsync(path, stream => content.CopyToAsync(stream, cancellation), cancellation);

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        // A rename on one volume is atomic, so the content is first completed elsewhere in the store.
        var target = Locate(path);
        var draft = WithFolder(Locate($"{StoreLayout.Drafts}/{Guid.NewGuid():N}"));
        try
        {
            await using (var stream = File.Create(draft))
            {
                await write(stream);
            }

            File.Move(draft, WithFolder(target), overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public Task<IReadOnlyList<string>> ListFoldersAsync(string folder, CancellationToken cancellation)
    {
        var directory = new DirectoryInfo(Locate(folder));
        var folders = directory.Exists ? directory.EnumerateDirectories() : [];
        return Task.FromResult<IReadOnlyList<string>>([
            .. folders.Select(each => each.Name).Order(StringComparer.Ordinal),
        ]);
    }

    public Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        var directory = new DirectoryInfo(Locate(folder));
        var files = directory.Exists ? directory.EnumerateFiles("*", SearchOption.AllDirectories) : [];
        return Task.FromResult<IReadOnlyList<StoredFile>>([
            .. files
                .Where(file => file.Exists)
                .Select(file => Describe(PathOf(file), file.Length, file.LastWriteTimeUtc))
                .OrderBy(file => file.Path, StringComparer.Ordinal),
        ]);
    }

    public Task DeleteAsync(string path, CancellationToken cancellation)
    {
        if (File.Exists(Locate(path)))
        {
            File.Delete(Locate(path));
        }

        return Task.CompletedTask;
    }

    public Task DeleteFolderAsync(string folder, CancellationToken cancellation)
    {
        if (Directory.Exists(Locate(folder)))
        {
            Directory.Delete(Locate(folder), recursive: true);
        }

        return Task.CompletedTask;
    }

    public async Task<IAsyncDisposable> LockAsync(string name, CancellationToken cancellation)
    {
        FileStream? held;
        while ((held = TryLock(name)) is null)
        {
            await Task.Delay(50, cancellation);
        }

        return held;
    }

    public async Task<bool> IsLockedAsync(string name, CancellationToken cancellation)
    {
        await using var held = TryLock(name);
        return held is null;
    }

    /// <summary>ERROR_SHARING_VIOLATION on Windows; EWOULDBLOCK on Linux and on macOS.</summary>
    private static bool IsSharingViolation(IOException exception) => (exception.HResult & 0xFFFF) is 32 or 11 or 35;

    private static StoredFile Describe(string path, long length, DateTime modified) =>
        new(path, $"{length}-{modified.Ticks}", length, modified);

    private static string WithFolder(string file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return file;
    }

    private FileStream? TryLock(string name)
    {
        var path = WithFolder(Locate(StoreLayout.Lock(name)));
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException held) when (IsSharingViolation(held))
        {
            return null;
        }
    }

    private string PathOf(FileInfo file) =>
        Path.GetRelativePath(Root, file.FullName).Replace(Path.DirectorySeparatorChar, '/');
}
