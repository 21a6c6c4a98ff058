using System.Security.Cryptography;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>The content of the files in <c>config/</c> that the settings name.</summary>
public sealed class ConfigFiles
{
    private ConfigFiles(
        HolidayList holidays,
        ILookup<string, CovariateColumn>? covariates,
        IReadOnlyDictionary<string, string> hashes
    ) => (Holidays, Covariates, Hashes) = (holidays, covariates, hashes);

    internal HolidayList Holidays { get; }

    internal ILookup<string, CovariateColumn>? Covariates { get; }

    /// <summary>The SHA-256 of each file, by its name below <c>config/</c>.</summary>
    internal IReadOnlyDictionary<string, string> Hashes { get; }

    public static bool IsHolidayRegion(string code) => HolidayRegions.Contains(code);

    /// <param name="staged">Content, by name, to read in place of the store's, so that it can be checked before it is stored.</param>
    /// <exception cref="SettingsException">A file is absent or cannot be read.</exception>
    public static async Task<ConfigFiles> ReadAsync(
        IStore store,
        Settings settings,
        IReadOnlyDictionary<string, byte[]>? staged,
        CancellationToken cancellation
    )
    {
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        async Task<T> ParseAsync<T>(string name, Func<Stream, T> parse, string otherwise = "")
        {
            var path = StoreLayout.ConfigFile(name);
            var bytes = staged?.GetValueOrDefault(name)
                ?? await store.ReadBytesAsync(path, cancellation)
                ?? throw new SettingsException($"There is no file {path}{otherwise}.");
            hashes[name] = Convert.ToHexStringLower(SHA256.HashData(bytes));
            try
            {
                return parse(new MemoryStream(bytes));
            }
            catch (RefusedFileException refused)
            {
                throw new SettingsException(refused.Refusal.Describe(name));
            }
        }

        var sources = (settings.Holidays ?? []).ToLookup(IsHolidayRegion);
        var listed = new List<ListedHoliday>();
        foreach (var name in sources[false])
        {
            listed.AddRange(
                await ParseAsync(
                    name,
                    HolidayList.ReadFile,
                    $", and '{name}' is none of the holiday regions {string.Join(", ", HolidayRegions.Codes)}"
                )
            );
        }

        var covariates = settings.Covariates is { } file
            ? await ParseAsync(file, content => CovariateFile.Read(content, settings.Zone))
            : null;
        return new ConfigFiles(new HolidayList([.. sources[true]], listed), covariates, hashes);
    }
}
