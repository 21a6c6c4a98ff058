using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

/// <summary>
/// The files that flags name. The steps read only the store, so these are copied into its <c>config/</c>.
/// </summary>
/// <param name="Flags">With the names that the files will have there.</param>
internal sealed record FlaggedFiles(Settings Flags, IReadOnlyDictionary<string, byte[]> Staged)
{
    /// <summary>Checks the settings and every file that they name, and writes nothing.</summary>
    public static async Task<FlaggedFiles> CheckAsync(IStore store, Settings flags, CancellationToken cancellation)
    {
        var staged = new Dictionary<string, byte[]>();
        string Stage(string folder, string path)
        {
            var name = $"{folder}/{Path.GetFileName(path)}";
            return !File.Exists(path) ? throw new UsageException($"There is no file '{path}' for --{folder}.")
                : staged.TryAdd(name, File.ReadAllBytes(path)) ? name
                : throw new UsageException(
                    $"Two files for --{folder} are named {Path.GetFileName(path)}. Rename one of them."
                );
        }

        // What is neither a file nor a path is left for the check below, which lists the regions.
        bool IsRegion(string text) =>
            ConfigFiles.IsHolidayRegion(text) || (!File.Exists(text) && text.IndexOfAny(['.', '/', '\\']) < 0);
        object? Stored(Declaration setting) =>
            setting.ValueIn(flags) switch
            {
                string path => Stage(setting.FlagName, path),
                IEnumerable<string> texts => texts
                    .Select(text => IsRegion(text) ? text : Stage(setting.FlagName, text))
                    .ToArray(),
                _ => null,
            };

        var stored = Declaration
            .Of<Settings>()
            .Where(each => each.Setting.NamesFiles)
            .Aggregate(flags, (named, each) => each.With(named, Stored(each)));
        var settings = stored.Validated().Over(await SettingsFile.ReadAsync(store, cancellation));
        await ConfigFiles.ReadAsync(store, settings, staged, countsOrder: null, cancellation);
        return new FlaggedFiles(stored, staged);
    }

    /// <returns>The settings of the run.</returns>
    public async Task<Settings> StoreAsync(IStore store, CancellationToken cancellation)
    {
        foreach (var (name, bytes) in Staged)
        {
            await store.WriteAsync(StoreLayout.ConfigFile(name), new MemoryStream(bytes), cancellation);
        }

        return Flags.Over(await SettingsFile.ReadAsync(store, cancellation));
    }
}
