using System.Collections.Concurrent;
using DurableTask.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using PurgeResult = Microsoft.DurableTask.Client.PurgeResult;

namespace ServerlessForecast.LocalHost;

/// <summary>Passes a trigger's requests to the engine. In Azure they travel through the Functions host.</summary>
internal sealed class EngineClient(TaskHubClient engine) : DurableTaskClient("tests")
{
    private readonly ConcurrentQueue<string> started = [];

    /// <summary>Waits for every run that was started since the last call, or is started meanwhile.</summary>
    public async Task<IReadOnlyList<OrchestrationState>> FinishedRunsAsync(TimeSpan? patience = null)
    {
        using var deadline = new CancellationTokenSource(patience ?? TimeSpan.FromMinutes(4));
        var runs = new List<OrchestrationState>();
        while (started.TryPeek(out var id))
        {
            if (
                await engine.GetOrchestrationStateAsync(id) is
                {
                    OrchestrationStatus: OrchestrationStatus.Completed
                        or OrchestrationStatus.Failed
                        or OrchestrationStatus.Terminated,
                } run
            )
            {
                runs.Add(run);
                started.TryDequeue(out _);
            }
            else
            {
                await Task.Delay(200, deadline.Token);
            }
        }

        return runs;
    }

    public override async Task<PurgeResult> PurgeAllInstancesAsync(
        PurgeInstancesFilter filter,
        PurgeInstanceOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var purged = await ((IOrchestrationServicePurgeClient)engine.ServiceClient).PurgeInstanceStateAsync(
            new PurgeInstanceFilter(
                filter.CreatedFrom!.Value.UtcDateTime,
                filter.CreatedTo?.UtcDateTime,
                filter.Statuses?.Select(status => Enum.Parse<OrchestrationStatus>($"{status}"))
            )
        );
        return new PurgeResult(purged.DeletedInstanceCount);
    }

    public override async Task<string> ScheduleNewOrchestrationInstanceAsync(
        TaskName orchestratorName,
        object? input = null,
        StartOrchestrationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var instance = await engine.CreateOrchestrationInstanceAsync(
            orchestratorName.Name,
            "",
            options?.InstanceId,
            input
        );
        started.Enqueue(instance.InstanceId);
        return instance.InstanceId;
    }

    public override async Task TerminateInstanceAsync(
        string instanceId,
        TerminateInstanceOptions? options = null,
        CancellationToken cancellation = default
    ) => await engine.TerminateInstanceAsync(new() { InstanceId = instanceId }, $"{options?.Output}");

    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;

    public override Task RaiseEventAsync(
        string instanceId,
        string eventName,
        object? eventPayload = null,
        CancellationToken cancellation = default
    ) => throw Unused();

    public override Task<OrchestrationMetadata> WaitForInstanceStartAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) => throw Unused();

    public override Task<OrchestrationMetadata> WaitForInstanceCompletionAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) => throw Unused();

    public override Task SuspendInstanceAsync(
        string instanceId,
        string? reason = null,
        CancellationToken cancellation = default
    ) => throw Unused();

    public override Task ResumeInstanceAsync(
        string instanceId,
        string? reason = null,
        CancellationToken cancellation = default
    ) => throw Unused();

    public override async Task<OrchestrationMetadata?> GetInstancesAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) =>
        await engine.GetOrchestrationStateAsync(instanceId) is { } state
            ? new OrchestrationMetadata(state.Name, instanceId)
            {
                RuntimeStatus = Enum.Parse<OrchestrationRuntimeStatus>($"{state.OrchestrationStatus}"),
                SerializedOutput = state.Output,
                SerializedCustomStatus = state.Status,
            }
            : null;

    public override AsyncPageable<OrchestrationMetadata> GetAllInstancesAsync(OrchestrationQuery? filter = null) =>
        throw Unused();

    private static NotSupportedException Unused() => new("The app only starts, reads and purges orchestrations.");
}
