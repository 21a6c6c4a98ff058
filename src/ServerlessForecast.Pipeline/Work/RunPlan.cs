using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>The settings and files of a run, as they stood when it was planned.</summary>
internal sealed record RunPlan(
    Settings Settings,
    IReadOnlyList<ManifestInput> Inputs,
    IReadOnlyDictionary<string, string> ConfigFiles,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Doubt> FileDoubts
)
{
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? ConfigNotes { get; init; }

    public static Task<RunPlan> ReadAsync(IStore store, string runId, CancellationToken cancellation) =>
        store.ReadWorkAsync<RunPlan>(PathOf(runId), cancellation);

    public static string PathOf(string runId) => $"{StoreLayout.RunWork(runId)}/plan.json";
}
