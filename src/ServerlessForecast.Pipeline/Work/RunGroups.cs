using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>The groups of a run, as they stood when it was planned.</summary>
/// <param name="FileOrder">The positions of its sites, in the order of the files and their columns.</param>
internal sealed record RunGroups(IReadOnlyList<Group> Groups, IReadOnlyList<int> FileOrder)
{
    public static Task<RunGroups> ReadAsync(IStore store, string runId, CancellationToken cancellation) =>
        store.ReadWorkAsync<RunGroups>(PathOf(runId), cancellation);

    public static string PathOf(string runId) => $"{StoreLayout.RunWork(runId)}/groups.json";

    public GroupRequest[] Requests(string runId) => [.. Groups.Select((_, index) => new GroupRequest(runId, index))];
}
