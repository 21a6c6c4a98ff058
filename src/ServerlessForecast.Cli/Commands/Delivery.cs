using System.CommandLine;
using System.Security.Cryptography;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

/// <summary>
/// Copies a command's files into <c>incoming/</c>, and never over counts that they lack unless it is asked to.
/// </summary>
/// <param name="Flags">How to read the files or, if there are none, all that are stored.</param>
/// <param name="Replaces">Whether a file takes the place of one of its name, whatever that held.</param>
internal sealed record Delivery(IReadOnlyList<InputFile> Files, ReadingOptions Flags, bool Replaces = false)
{
    private enum Fate
    {
        New,
        Same,
        Replacing,
    }

    public static Option<bool> ReplaceFlag(Command command) =>
        command.Switch("--replace", "Let a file replace a stored one of its name, even if that has other counts.");

    /// <returns>The names that the files have in the store.</returns>
    public async Task<IReadOnlyList<string>> RunAsync(IStore store, Terminal terminal, CancellationToken cancellation)
    {
        if (Files.Count == 0 && Flags != new ReadingOptions())
        {
            await FlagStoredFilesAsync(store, terminal, cancellation);
        }

        var places = new List<(string Name, Fate Fate)>();
        foreach (var file in Files)
        {
            places.Add(await PlaceAsync(store, file, cancellation));
        }

        // The flags go first, because a deployed app reads a file as soon as it lands.
        string[] names = [.. places.Select(place => place.Name)];
        await FileFlags.SetAsync(store, names, Flags, cancellation);
        foreach (var (file, (name, fate)) in Files.Zip(places).Where(each => each.Second.Fate != Fate.Same))
        {
            await using var content = file.Open();
            await store.WriteAsync(StoreLayout.IncomingFile(name), content, cancellation);
            if (fate == Fate.Replacing)
            {
                terminal.Notice($"{name} replaces the earlier file of that name.");
            }
            else if (name != file.Name)
            {
                terminal.Notice(
                    $"The store's {file.Name} has counts that this one lacks, so both are kept, and this one is {name}. "
                        + "To replace a file, give --replace; to name another site, --site."
                );
            }
        }

        return names;
    }

    /// <summary>
    /// Its own name comes first. The others are in folders that name no site, and keep the file's name for the patterns
    /// of the settings.
    /// </summary>
    private static IEnumerable<string> NamesOf(InputFile file)
    {
        var slash = file.Name.LastIndexOf('/') + 1;
        string[] byYear =
            file.Folder is ['1' or '2', _, _, _] year && year.All(char.IsAsciiDigit) ? [$"{year}/{file.Name}"] : [];
        return byYear
            .Prepend(file.Name)
            .Concat(Enumerable.Range(2, 1_000_000).Select(n => file.Name.Insert(slash, $"data {n}/")));
    }

    private async Task FlagStoredFilesAsync(IStore store, Terminal terminal, CancellationToken cancellation)
    {
        var stored = await ScanStep.StoredAsync(store, cancellation);
        var had = await FileFlags.ReadAsync(store, cancellation);
        if (Flags.Site is { } site && stored.Count > 1 && stored.Any(name => had.GetValueOrDefault(name)?.Site != site))
        {
            throw new UsageException(
                "Without an input, --site would make one site of all the stored files. Name the files that it is for."
            );
        }

        await FileFlags.AddAsync(store, stored, Flags, cancellation);
        terminal.Notice($"Without an input, the reading flags hold for all {stored.Count} stored file(s).");
    }

    private async Task<(string Name, Fate Fate)> PlaceAsync(
        IStore store,
        InputFile file,
        CancellationToken cancellation
    )
    {
        await using var content = file.Open();
        var (hash, taken) = (await SHA256.HashDataAsync(content, cancellation), new List<string>());
        async Task<byte[]?> HashAsync(string name)
        {
            await using var stored = await store.OpenAsync(StoreLayout.IncomingFile(name), cancellation);
            return stored is null ? null : await SHA256.HashDataAsync(stored.Content, cancellation);
        }

        // A file that came with another of its name was stored with its folder's.
        var withFolder = $"{file.Folder}/{file.Name}";
        var own =
            file.Folder is not null && await HashAsync(withFolder) is not null
                ? file with
                {
                    Name = withFolder,
                    Folder = null,
                }
                : file;
        foreach (var name in NamesOf(own))
        {
            if (await HashAsync(name) is not { } stored)
            {
                return await ReplaceableAsync(store, content, taken, cancellation) is { } earlier
                    ? (earlier, Fate.Replacing)
                    : (name, Fate.New);
            }

            if (Replaces || stored.SequenceEqual(hash))
            {
                return (name, Replaces ? Fate.Replacing : Fate.Same);
            }

            taken.Add(name);
        }

        throw new UsageException($"The store has too many files named {file.Name}. Rename this one.");
    }

    /// <summary>Only the first and the last are read, since a rolling export leaves one for every day.</summary>
    private async Task<string?> ReplaceableAsync(
        IStore store,
        Stream content,
        List<string> taken,
        CancellationToken cancellation
    )
    {
        foreach (var name in taken.TakeLast(1).Union(taken.Take(1)))
        {
            content.Position = 0;
            if (!await Replacement.WouldLoseCountsAsync(store, name, content, Flags, cancellation))
            {
                return name;
            }
        }

        return null;
    }
}
