using System.Security.Cryptography;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>The content of the files in <c>config/</c> that the settings name.</summary>
public sealed class ConfigFiles
{
    private ConfigFiles() { }

    internal HolidayList Holidays { get; private init; } = new([], []);

    internal ILookup<string, CovariateColumn>? Covariates { get; private init; }

    internal ILookup<string, Outage>? Outages { get; private init; }

    internal ILookup<string, ClosureRow>? Closures { get; private init; }

    /// <summary>The SHA-256 of each file, by its name below <c>config/</c>.</summary>
    internal IReadOnlyDictionary<string, string> Hashes { get; private init; } = new Dictionary<string, string>();

    public static bool IsHolidayRegion(string code) => HolidayRegions.Contains(code);

    /// <param name="staged">
    /// Content, by name, to read in place of the store's, so that it can be checked before it is stored.
    /// </param>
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

        return new ConfigFiles
        {
            Holidays = new HolidayList([.. sources[true]], listed),
            Covariates = settings.Covariates is { } covariates
                ? await ParseAsync(covariates, content => CovariateFile.Read(content, settings.Zone))
                : null,
            Outages = settings.Outages is { } outages
                ? await ParseAsync(outages, content => Outage.ReadFile(content, settings.Zone))
                : null,
            Closures = settings.Closed is { } closed
                ? await ParseAsync(closed, content => ClosureRow.ReadFile(content, settings.Zone))
                : null,
            Hashes = hashes,
        };
    }

    /// <summary>
    /// A misspelt site would otherwise go without its outages, closures, covariates or partner, and nobody would know.
    /// </summary>
    internal IEnumerable<string> Warnings(Settings settings, IEnumerable<string> sites) =>
        (Outages?.Select(site => site.Key) ?? [])
            .Union(Closures?.Select(site => site.Key) ?? [])
            .Union(Covariates?.Select(site => site.Key) ?? [])
            .Union(settings.Pairs?.SelectMany(pair => pair) ?? [])
            .Except(sites.Append(CsvRecords.AllSites))
            .Select(site =>
                $"The outages, closures, covariates or pairs name the site {RefusedFileException.Quote(site)}, which has no counts."
            );
}
