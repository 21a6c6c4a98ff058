using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tests.Runs;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Storage;

/// <summary>
/// Opens the stores in <c>tests/stores</c>, which earlier releases wrote from simulated counts. They are never
/// rewritten: a new format adds a folder.
/// </summary>
public sealed class ReleasedStoreTests : IDisposable
{
    private const string Observed = "SELECT site, timestamp::VARCHAR, local_hour, observed FROM filled";
    private const string Columns = "SELECT table_name, column_name, data_type FROM information_schema.columns";

    private static readonly string Stores = Path.Combine(Repository.Root, "tests", "stores");

    private readonly TestStore store = new();

    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Stores).Select(Path.GetFileName).OfType<string>()];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => store.Dispose();

    [Fact]
    public void TheCurrentFormat_HasAStore() =>
        Assert.True(Directory.Exists(Path.Combine(Stores, $"format-{StoreFormat.Version}")));

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task AStore_OpensWhole_AndItsNextRunKeepsEveryCountAndColumn(string format)
    {
        // In reverse, so that the copies' dates contradict the order in which the files arrived.
        var original = new FolderStore(Path.Combine(Stores, format));
        foreach (var top in StoreLayout.TopFolders)
        {
            foreach (var file in (await original.ListAsync(top, Token)).Reverse())
            {
                await original.CopyAsync(file.Path, store.Store, file.Path, Token);
                File.SetLastWriteTimeUtc(store.Folder[file.Path], DateTime.UtcNow);
            }
        }

        var earlier = (await Manifest.ReadAsync(store.Store, StoreLayout.Latest, Token))!;
        var (counts, columns) = (store.Query(Observed), store.Query(Columns));

        var manifest = await store.RunAsync(await SettingsFile.ReadAsync(store.Store, Token));

        Assert.NotEqual(earlier.RunId, manifest.RunId);
        Assert.Equal([manifest.RunId], store.Query("SELECT DISTINCT run_id FROM filled"));
        Assert.Equal(counts, store.Query(Observed));
        Assert.Empty(columns.Except(store.Query(Columns)));
        Assert.Equal(counts, DuckDb.Query(store.Folder[StoreLayout.Results(earlier.RunId)], Observed));
        Assert.Equal(
            earlier.Inputs.Select(input => (input.Name, input.UsedSha256, input.Refusal?.Line)),
            manifest.Inputs.Select(input => (input.Name, input.UsedSha256, input.Refusal?.Line))
        );

        // The file of this site was replaced by one that is refused, so its counts are in series/ alone.
        Assert.Equal(["ok|72"], store.Query("SELECT status, observed FROM sites WHERE site = 'simulated-south'"));
    }
}
