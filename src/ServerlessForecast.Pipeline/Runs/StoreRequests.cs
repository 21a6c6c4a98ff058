using System.Text;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Lets someone who reaches only the store ask the app for a run, and follow it. A request is a hidden file in
/// <c>incoming/</c>, which raises an event like any other. The app answers in <c>results/status/</c>.
/// </summary>
public static class StoreRequests
{
    private const string Folder = ".requests";
    private const string StagePath = "results/status/stage.txt";
    private const string EndPath = "results/status/last.json";

    /// <param name="name">A path below <c>incoming/</c>.</param>
    public static bool IsRequest(string name) => name.StartsWith($"{Folder}/", StringComparison.Ordinal);

    /// <summary>Those that are still waited for. A run that scans after this has all that they ask for.</summary>
    public static async Task<IReadOnlyList<string>> ListAsync(IStore store, CancellationToken cancellation) =>
        [.. (await store.ListAsync(StoreLayout.IncomingFile(Folder), cancellation)).Select(file => file.Path)];

    public static Task ReportStageAsync(IStore store, string stage, CancellationToken cancellation) =>
        store.WriteBytesAsync(StagePath, Encoding.UTF8.GetBytes(stage), cancellation);

    public static async Task ReportEndAsync(IStore store, RunEnd end, CancellationToken cancellation)
    {
        await store.WriteJsonAsync(EndPath, end, cancellation);
        await store.DeleteAsync(StagePath, cancellation);
    }

    /// <summary>Asks for a run that sees all that is in the store now, and waits for its end.</summary>
    /// <param name="onStage">Told each stage that is seen, also of a run that was under way before.</param>
    public static async Task<RunEnd> RunAsync(
        IStore store,
        TimeSpan pause,
        Action<string> onStage,
        CancellationToken cancellation
    )
    {
        var request = StoreLayout.IncomingFile($"{Folder}/{Guid.NewGuid():N}");
        async Task<string?> StageAsync() =>
            await store.ReadBytesAsync(StagePath, cancellation) is { } text ? Encoding.UTF8.GetString(text) : null;

        // A stage that is there already may be that of a run that was stopped.
        var shown = await StageAsync();
        await store.WriteBytesAsync(request, [], cancellation);
        try
        {
            while (true)
            {
                await Task.Delay(pause, cancellation);
                var end = await store.ReadJsonAsync<RunEnd>(EndPath, cancellation);
                if (end is not null && end.Requests.Contains(request))
                {
                    return end;
                }

                if (await StageAsync() is { } stage && stage != shown)
                {
                    onStage(shown = stage);
                }
            }
        }
        finally
        {
            await store.DeleteAsync(request, CancellationToken.None);
        }
    }
}
