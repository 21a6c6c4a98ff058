using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Functions;

/// <summary>The activities around a run: its turn, and the requests that it answers.</summary>
public sealed class TurnActivities(IStore store, TimeProvider clock, ILogger<TurnActivities> logger)
{
    [Function(nameof(TakeTurn))]
    public async Task<Admission> TakeTurn(
        [ActivityTrigger] string instanceId,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        // A repeat that comes after its orchestration has ended must not take a turn that nobody will leave.
        if (await client.GetInstanceAsync(instanceId, cancellation) is { IsCompleted: true })
        {
            return new Admission(false, null, null);
        }

        var admission = await RunTurns.EnterAsync(
            store,
            instanceId,
            clock.GetUtcNow(),
            async other => await client.GetInstanceAsync(other, cancellation) is null or { IsCompleted: true },
            cancellation
        );
        if (
            admission.Displaced is { } holder
            && await client.GetInstanceAsync(holder, cancellation)
                is not { RuntimeStatus: OrchestrationRuntimeStatus.Completed }
        )
        {
            logger.RunFailed(holder, "It was stopped or has stalled, and has lost its turn.");
        }

        return admission;
    }

    [Function(nameof(ListRequests))]
    public async Task<IReadOnlyList<string>> ListRequests(
        [ActivityTrigger] string instanceId,
        CancellationToken cancellation
    )
    {
        var requests = await StoreRequests.ListAsync(store, cancellation);
        logger.TurnTaken(instanceId, requests.Count);
        return requests;
    }

    [Function(nameof(EndTurn))]
    public async Task EndTurn([ActivityTrigger] RunEnd end, CancellationToken cancellation)
    {
        await StoreRequests.ReportEndAsync(store, end, cancellation);
        await RunTurns.LeaveAsync(store, end.InstanceId, cancellation);
    }
}
