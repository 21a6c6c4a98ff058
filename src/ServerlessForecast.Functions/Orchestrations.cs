using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Work;
using static ServerlessForecast.Functions.Failures;

namespace ServerlessForecast.Functions;

/// <summary>
/// The order of the steps. An orchestrator is replayed, so it reads no clock, store or random source itself.
/// </summary>
public static class Orchestrations
{
    /// <summary>The name is released: logs and queries have it.</summary>
    private const string ShardFunction = "RunShare";

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Waits for its turn and runs the pipeline. If another is waiting already, leaves it to that. Its custom status is
    /// then the other's id or, after a failure, the cause without the words that Durable puts before it.
    /// </summary>
    /// <returns>The id of the run, or null if it left the work to another.</returns>
    [Function(nameof(RunForecasts))]
    public static async Task<string?> RunForecasts([OrchestrationTrigger] TaskOrchestrationContext context)
    {
        var end = new RunEnd(context.InstanceId, [], null, null);
        var hasTurn = false;
        try
        {
            if (await AwaitTurnAsync(context) is { MergedInto: { } next })
            {
                context.SetCustomStatus(next);
                return null;
            }

            hasTurn = true;
            var requests = await context.CallActivityAsync<IReadOnlyList<string>>(
                nameof(TurnActivities.ListRequests),
                context.InstanceId,
                Retried
            );
            end = end with { Requests = requests };
            end = end with { RunId = await RunAsync(context) };
        }
        catch (Exception failure)
        {
            end = end with { Error = Describe(failure) };
            context.SetCustomStatus(end.Error);
            context.CreateReplaySafeLogger(nameof(RunForecasts)).RunFailed(context.InstanceId, end.Error);
        }

        try
        {
            if (hasTurn)
            {
                await context.CallActivityAsync(nameof(TurnActivities.EndTurn), end, Retried);
            }
        }
        catch (TaskFailedException failure)
        {
            // The next request finds that this orchestration has ended, and takes the turn.
            context.CreateReplaySafeLogger(nameof(RunForecasts)).TurnNotLeft(context.InstanceId, Describe(failure));
        }

        return end.RunId ?? throw new RunFailedException(end.Error!);
    }

    /// <summary>
    /// Does a stage for some files, sites or groups or, if they are many, divides them among more of itself.
    /// </summary>
    [Function(ShardFunction)]
    public static async Task RunShard([OrchestrationTrigger] TaskOrchestrationContext context, Shard shard)
    {
        if (shard.Count > Shard.Most)
        {
            await Task.WhenAll(shard.Split().Select(part => context.CallSubOrchestratorAsync(ShardFunction, part)));
        }
        else if (shard is { Count: > 0, Stage: Stage.Ingest })
        {
            var names = await context.CallActivityAsync<IReadOnlyList<string>>(
                nameof(Activities.ListFiles),
                shard,
                Retried
            );
            await Task.WhenAll(
                names.Select(name => context.CallActivityAsync<bool>(nameof(Activities.IngestFile), name, Retried))
            );
        }
        else if (shard.Stage == Stage.Sum)
        {
            await Task.WhenAll(
                Enumerable
                    .Range(shard.Start, shard.Count)
                    .Select(group =>
                        context.CallActivityAsync(
                            nameof(Activities.SumGroup),
                            new GroupRequest(shard.Id, group),
                            Retried
                        )
                    )
            );
        }
        else if (shard.Count > 0)
        {
            var sites = await context.CallActivityAsync<IReadOnlyList<SiteRequest>>(
                nameof(Activities.ReuseSites),
                shard,
                Retried
            );
            await Task.WhenAll(
                sites.Select(site =>
                    shard.Stage == Stage.Evaluate
                        ? context.CallSubOrchestratorAsync(
                            nameof(RunSite),
                            site,
                            new SubOrchestrationOptions(instanceId: $"{site.RunId}:{site.SiteKey}")
                        )
                        : GuardedAsync(context, site, () =>
                            context.CallActivityAsync(nameof(Activities.FillSite), site, Retried)
                        )
                )
            );
        }
    }

    /// <summary>Fans out over one site's models and horizons, then ranks them and screens the site.</summary>
    [Function(nameof(RunSite))]
    public static Task RunSite([OrchestrationTrigger] TaskOrchestrationContext context, SiteRequest site) =>
        GuardedAsync(context, site, async () =>
        {
            var batches = await context.CallActivityAsync<IReadOnlyList<CellBatch>>(
                nameof(Activities.ListCells),
                site,
                Retried
            );
            await Task.WhenAll(batches.Select(batch => EvaluateAsync(context, batch)));
            await context.CallActivityAsync(nameof(Activities.FinishSite), site, Retried);
        });

    /// <summary>It waits on a timer, since an activity would time out and keep an instance busy.</summary>
    private static async Task<Admission> AwaitTurnAsync(TaskOrchestrationContext context)
    {
        for (var pause = TimeSpan.FromSeconds(1); ; pause = pause < LongestPause / 1.25 ? pause * 1.25 : LongestPause)
        {
            var admission = await context.CallActivityAsync<Admission>(
                nameof(TurnActivities.TakeTurn),
                context.InstanceId,
                Retried
            );
            if (admission.HasTurn || admission.MergedInto is not null)
            {
                return admission;
            }

            await context.CreateTimer(pause, CancellationToken.None);
        }
    }

    private static async Task<string> RunAsync(TaskOrchestrationContext context)
    {
        var files = await context.CallActivityAsync<int>(nameof(Activities.ScanIncoming), context.InstanceId, Retried);
        await RunShard(context, new Shard(context.InstanceId, Stage.Ingest, 0, files));

        // The id is taken after the ingestion, so that a run with a later id has seen at least the same files.
        var runId = RunId.Create(context.CurrentUtcDateTime, context.NewGuid());
        var sites = await context.CallActivityAsync<int>(nameof(Activities.PlanRun), runId, Retried);
        await RunShard(context, new Shard(runId, Stage.Evaluate, 0, sites));

        // Filling uses other sites, so it waits until all of them are screened.
        await Task.WhenAll(
            context.CallActivityAsync(nameof(Activities.MatchSites), runId, Retried),
            context.CallActivityAsync(nameof(Activities.ClusterSites), runId, Retried)
        );
        await RunShard(context, new Shard(runId, Stage.Fill, 0, sites));

        var groups = await context.CallActivityAsync<int>(nameof(Activities.PlanGroups), runId, Retried);
        await RunShard(context, new Shard(runId, Stage.Sum, 0, groups));

        var outputs = await context.CallActivityAsync<IReadOnlyList<OutputRequest>>(
            nameof(Activities.ListOutputs),
            runId,
            Retried
        );
        await Task.WhenAll(
            outputs.Select(output => context.CallActivityAsync(nameof(Activities.WriteOutput), output, Retried))
        );
        await context.CallActivityAsync(nameof(Activities.Publish), runId, Retried);
        return runId;
    }

    /// <summary>A site's failure is recorded, and does not reach the run.</summary>
    private static async Task GuardedAsync(TaskOrchestrationContext context, SiteRequest site, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (TaskFailedException failure) when (IsContained(failure))
        {
            await context.CallActivityAsync(
                nameof(Activities.FailSite),
                new SiteFailure(site, Describe(failure)),
                Retried
            );
        }
    }

    private static async Task EvaluateAsync(TaskOrchestrationContext context, CellBatch batch)
    {
        try
        {
            await context.CallActivityAsync(nameof(Activities.EvaluateCells), batch, Retried);
        }
        catch (TaskFailedException failure) when (IsContained(failure))
        {
            await context.CallActivityAsync(
                nameof(Activities.FailCells),
                new CellFailure(batch, Describe(failure)),
                Retried
            );
        }
    }
}
