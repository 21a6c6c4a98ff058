using System.IO.Enumeration;
using System.Security.Cryptography;
using NodaTime;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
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

    internal IReadOnlyList<GroupRow> Groups { get; private init; } = [];

    /// <summary>The SHA-256 of each file, by its name below <c>config/</c>.</summary>
    internal IReadOnlyDictionary<string, string> Hashes { get; private init; } = new Dictionary<string, string>();

    /// <summary>The assumptions made in reading each file, likewise.</summary>
    internal IReadOnlyDictionary<string, IReadOnlyList<string>>? Notes { get; private init; }

    /// <summary>The guesses that may be wrong.</summary>
    internal IReadOnlyList<Doubt> Doubts { get; private init; } = [];

    internal IReadOnlyList<(string Name, FileScope Scope)> Scopes { get; private init; } = [];

    public static bool IsHolidayRegion(string code) => HolidayRegions.Contains(code);

    /// <param name="staged">
    /// Content, by name, to read in place of the store's, so that it can be checked before it is stored.
    /// </param>
    /// <param name="countsOrder">The order of the dates in the files of counts, if they are known to share one.</param>
    /// <exception cref="SettingsException">A file is absent or cannot be read.</exception>
    public static async Task<ConfigFiles> ReadAsync(
        IStore store,
        Settings settings,
        IReadOnlyDictionary<string, byte[]>? staged,
        DateOrder? countsOrder,
        CancellationToken cancellation
    )
    {
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        var notes = new SortedDictionary<string, IReadOnlyList<string>>(StringComparer.Ordinal);
        var (doubts, scopes) = (new List<Doubt>(), new List<(string, FileScope)>());
        async Task<T> ParseAsync<T>(
            string name,
            Func<AuxiliaryFile, T> parse,
            Func<T, FileScope>? scope = null,
            string otherwise = ""
        )
        {
            var path = StoreLayout.ConfigFile(name);
            var bytes = staged?.GetValueOrDefault(name)
                ?? await store.ReadBytesAsync(path, cancellation)
                ?? throw new SettingsException($"There is no file {path}{otherwise}.");
            hashes[name] = Convert.ToHexStringLower(SHA256.HashData(bytes));
            var options = OptionsOf(name, settings);
            var zone = options.Timezone is { } own ? DateTimeZoneProviders.Tzdb[own] : settings.Zone;
            var file = new AuxiliaryFile(name.Split('/')[^1], bytes, options, zone)
            {
                UsualOrder = settings.ReadingOf(name).DateOrder ?? countsOrder,
            };
            try
            {
                var content = parse(file);
                notes[name] = [.. file.Notes.Assumptions.Distinct(), .. file.Notes.Warnings];
                doubts.AddRange(file.Notes.Doubts.Select(doubt => doubt with { File = path }));
                scopes.AddRange(scope is null ? [] : [(name, scope(content))]);
                return content;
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
                    HolidayFile.Read,
                    holidays => FileScope.Of(holidays, settings.Zone),
                    $", and '{name}' is none of the holiday regions {string.Join(", ", HolidayRegions.Codes)}"
                )
            );
        }

        return new ConfigFiles
        {
            Holidays = new HolidayList([.. sources[true]], listed),
            Covariates = settings.Covariates is { } covariates
                ? await ParseAsync(covariates, CovariateFile.Read, FileScope.Of)
                : null,
            Outages = settings.Outages is { } outages ? await ParseAsync(outages, Outage.ReadFile, FileScope.Of) : null,
            Closures = settings.Closed is { } closed
                ? await ParseAsync(closed, ClosureFile.Read, rows => FileScope.Of(rows, settings.Zone))
                : null,
            Groups = settings.Groups is { } groups ? await ParseAsync(groups, GroupFile.Read) : [],
            Hashes = hashes,
            Notes = notes,
            Doubts = doubts,
            Scopes = scopes,
        };
    }

    /// <summary>
    /// Those given for its very name, or by a pattern that starts with <c>config/</c>. A pattern such as <c>*.csv</c>
    /// describes the counts, whose separator or header line these files need not share.
    /// </summary>
    private static ReadingOptions OptionsOf(string name, Settings settings)
    {
        bool Matches(string key) =>
            key.StartsWith("config/", StringComparison.OrdinalIgnoreCase)
                ? FileSystemName.MatchesSimpleExpression(key, StoreLayout.ConfigFile(name))
                : new[] { name, name.Split('/')[^1] }.Contains(key, StringComparer.OrdinalIgnoreCase);
        return (settings.Files?.Where(each => Matches(each.Key)) ?? []).Aggregate(
            new ReadingOptions(),
            (chosen, next) => chosen.Over(next.Value)
        );
    }
}
