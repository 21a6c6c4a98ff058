using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

/// <summary>A folder store to drop files into, run and query.</summary>
internal sealed class TestStore : IDisposable
{
    private DateTime dropped = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static Settings Quick { get; } =
        new()
        {
            Models = ["mean", "seasonal-mean"],
            Horizons = [6, 24],
            Folds = 2,
        };

    public TempFolder Folder { get; } = new();

    public FolderStore Store => new(Folder.Root);

    public string Latest => Folder[StoreLayout.Latest];

    /// <summary>The batches of cells that the last run evaluated.</summary>
    public int Evaluated { get; private set; }

    /// <summary>Each file is dated a minute after the one before.</summary>
    public TestStore Drop(string name, string text)
    {
        File.SetLastWriteTimeUtc(Folder.Write(StoreLayout.IncomingFile(name), text), dropped = dropped.AddMinutes(1));
        return this;
    }

    public async Task<Manifest> RunAsync(Settings? settings = null, int threads = 2)
    {
        var run = new LocalRun(Store, TimeProvider.System, (_, _, _) => { }) { Threads = threads };
        var (manifest, _) = await run.RunAsync((settings ?? Quick).Validated(), TestContext.Current.CancellationToken);
        Evaluated = run.Evaluated;
        return manifest;
    }

    public IReadOnlyList<string> Query(string sql) => DuckDb.Query(Latest, sql);

    public void Dispose() => Folder.Dispose();
}
