using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

/// <summary>A file that the user hands to the tool.</summary>
/// <param name="Name">Its path below <c>incoming/</c>.</param>
/// <param name="Open">Gives a stream that can seek.</param>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>The name of the local folder above <see cref="Name"/>, if it would do in a store.</summary>
    public string? Folder { get; init; }

    /// <summary>
    /// The files that the arguments name. A file keeps its name, and one in a folder its path below that.
    /// </summary>
    /// <param name="store">The store, if it is a folder and so may lie among the inputs.</param>
    public static IReadOnlyList<InputFile> Find(IEnumerable<string> arguments, FolderStore? store)
    {
        var files = arguments.SelectMany(argument => Expand(argument, store)).DistinctBy(file => file.Path).ToList();

        // north/2024.csv and south/2024.csv must not replace each other, so both take on their folders' names.
        while (
            files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1)
                is { } clash
        )
        {
            files = [.. files.Select(file => clash.Contains(file) ? WithParent(file.Path, file.Name) : file)];
        }

        return
        [
            .. files.Select(file => new InputFile(file.Name, Opener(file.Path))
            {
                Folder = FolderAbove(file.Path, file.Name),
            }),
        ];
    }

    /// <summary>A pipe can be read only once, so its content is kept.</summary>
    private static Func<Stream> Opener(string path)
    {
        byte[]? piped = null;
        return () =>
        {
            Stream stream = piped is null ? File.OpenRead(path) : new MemoryStream(piped);
            if (stream.CanSeek)
            {
                return stream;
            }

            using var pipe = stream;
            using var copy = new MemoryStream();
            pipe.CopyTo(copy);
            return new MemoryStream(piped = copy.ToArray());
        };
    }

    private static string? FolderAbove(string path, string name) =>
        Slashed(path).Split('/').SkipLast(name.Split('/').Length).LastOrDefault() is { } folder
        && !ScanStep.IsHidden(folder)
        && !folder.EndsWith(':')
            ? folder
            : null;

    private static List<(string Path, string Name)> Expand(string argument, FolderStore? store)
    {
        var isFolder = Directory.Exists(argument);
        if (!isFolder && !File.Exists(argument))
        {
            throw new UsageException(
                argument.StartsWith('-')
                    ? $"There is no option {argument}. See sforecast run --help."
                    : $"There is no file or folder '{argument}'."
            );
        }

        // A folder may hold the store or be it. The store's own files are input only when asked for by name.
        var (full, incoming) = (Path.GetFullPath(argument), store?.Locate(StoreLayout.Incoming));
        string[] own =
        [
            .. (store is null ? [] : StoreLayout.TopFolders.Select(store.Locate)).Where(folder =>
                !IsBelow(folder, Path.Combine(full, "any"))
            ),
        ];
        var paths = isFolder
            ? Directory
                .EnumerateFiles(full, "*", SearchOption.AllDirectories)
                .Where(path => !own.Any(folder => IsBelow(folder, path)))
            : [full];
        var folder = isFolder ? full : Path.GetDirectoryName(full)!;
        var files = paths
            .Select(path =>
                (
                    Path: path,
                    Name: Slashed(
                        Path.GetRelativePath(incoming is not null && IsBelow(incoming, path) ? incoming : folder, path)
                    )
                )
            )
            .Where(file => !ScanStep.IsHidden(file.Name))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToList();
        return
            files.Count > 0
            || Path.TrimEndingDirectorySeparator(full) == Path.TrimEndingDirectorySeparator(store?.Root ?? "")
            ? files
            : throw new UsageException($"'{argument}' gives no file to read. Hidden files are passed over.");
    }

    private static (string Path, string Name) WithParent(string path, string name) =>
        FolderAbove(path, name) is { } folder
            ? (path, $"{folder}/{name}")
            : throw new UsageException($"Several inputs would be stored as '{name}'. Rename one of them.");

    private static bool IsBelow(string folder, string path) =>
        path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/');
}
