using DurableTask.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace ServerlessForecast.Functions.Tests.Hosting;

/// <summary>Passes a trigger's requests to the engine. In Azure they travel through the Functions host.</summary>
internal sealed class EngineClient(TaskHubClient engine) : DurableTaskClient("tests")
{
    private readonly List<OrchestrationInstance> started = [];

    /// <summary>Waits for every run that was started since the last call.</summary>
    public async Task<OrchestrationState[]> FinishedRunsAsync()
    {
        var runs = await Task.WhenAll(
            started.Select(instance =>
                engine.WaitForOrchestrationAsync(
                    new OrchestrationInstance { InstanceId = instance.InstanceId },
                    TimeSpan.FromMinutes(4)
                )
            )
        );
        started.Clear();
        return runs;
    }

    public override async Task<string> ScheduleNewOrchestrationInstanceAsync(
        TaskName orchestratorName,
        object? input = null,
        StartOrchestrationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        started.Add(
            await engine.CreateOrchestrationInstanceAsync(orchestratorName.Name, "", options?.InstanceId, input)
        );
        return started[^1].InstanceId;
    }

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
            }
            : null;

    public override AsyncPageable<OrchestrationMetadata> GetAllInstancesAsync(OrchestrationQuery? filter = null) =>
        throw Unused();

    private static NotSupportedException Unused() => new("The app only starts orchestrations and reads their state.");
}
