using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Functions;

/// <summary>
/// The order of the steps. An orchestrator is replayed, so it reads no clock, store or random source itself.
/// </summary>
public static class Orchestrations
{
    /// <summary>Every step can be repeated safely. Wrong settings or a wrong store will not mend by waiting.</summary>
    private static readonly TaskOptions Retried = TaskOptions.FromRetryPolicy(
        new RetryPolicy(maxNumberOfAttempts: 3, firstRetryInterval: TimeSpan.FromSeconds(2), backoffCoefficient: 3)
        {
            HandleFailure = failure =>
                failure.ErrorType != typeof(SettingsException).FullName
                && failure.ErrorType != typeof(StoreException).FullName,
        }
    );

    /// <summary>
    /// Runs the pipeline, and again if more was asked for meanwhile. If a run is under way, leaves it to that.
    /// </summary>
    /// <returns>The id of the last run that it published, or null if it left the work to another.</returns>
    [Function(nameof(RunForecasts))]
    public static async Task<string?> RunForecasts([OrchestrationTrigger] TaskOrchestrationContext context)
    {
        if (!await context.CallActivityAsync<bool>(nameof(Activities.TakeTurn), context.InstanceId, Retried))
        {
            return null;
        }

        string? runId = null;
        TaskFailedException? failure = null;
        try
        {
            runId = await RunAsync(context);
        }
        catch (TaskFailedException failed)
        {
            context
                .CreateReplaySafeLogger(nameof(RunForecasts))
                .RunFailed(context.InstanceId, failed.FailureDetails.ErrorMessage);
            failure = failed;
        }

        if (await context.CallActivityAsync<bool>(nameof(Activities.EndTurn), context.InstanceId, Retried))
        {
            context.ContinueAsNew();
            return runId;
        }

        return runId ?? throw failure!;
    }

    /// <summary>
    /// Does a stage for some files, sites or groups or, if they are many, divides them among more of itself.
    /// </summary>
    [Function(nameof(RunShare))]
    public static async Task RunShare([OrchestrationTrigger] TaskOrchestrationContext context, Share share)
    {
        if (share.Count > Share.Most)
        {
            await Task.WhenAll(share.Split().Select(part => context.CallSubOrchestratorAsync(nameof(RunShare), part)));
        }
        else if (share is { Count: > 0, Stage: Stage.Ingest })
        {
            var names = await context.CallActivityAsync<IReadOnlyList<string>>(
                nameof(Activities.ListFiles),
                share,
                Retried
            );
            await Task.WhenAll(
                names.Select(name => context.CallActivityAsync<bool>(nameof(Activities.IngestFile), name, Retried))
            );
        }
        else if (share.Stage == Stage.Sum)
        {
            await Task.WhenAll(
                Enumerable
                    .Range(share.Start, share.Count)
                    .Select(group =>
                        context.CallActivityAsync(
                            nameof(Activities.SumGroup),
                            new GroupRequest(share.Id, group),
                            Retried
                        )
                    )
            );
        }
        else if (share.Count > 0)
        {
            var sites = await context.CallActivityAsync<IReadOnlyList<SiteRequest>>(
                nameof(Activities.ListSites),
                share,
                Retried
            );
            await Task.WhenAll(
                sites.Select(site =>
                    share.Stage == Stage.Evaluate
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

    /// <summary>Fans out over one site's models and horizons, then ranks them and surveys the site.</summary>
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

    private static async Task<string> RunAsync(TaskOrchestrationContext context)
    {
        var files = await context.CallActivityAsync<int>(nameof(Activities.ScanIncoming), context.InstanceId, Retried);
        await RunShare(context, new Share(context.InstanceId, Stage.Ingest, 0, files));

        // The id is taken after the ingestion, so that a run with a later id has seen at least the same files.
        var runId = RunId.Create(context.CurrentUtcDateTime, context.NewGuid());
        var sites = await context.CallActivityAsync<int>(nameof(Activities.PlanRun), runId, Retried);
        await RunShare(context, new Share(runId, Stage.Evaluate, 0, sites));

        // Filling uses other sites, so it waits until all of them are surveyed.
        await context.CallActivityAsync(nameof(Activities.MatchSites), runId, Retried);
        await RunShare(context, new Share(runId, Stage.Fill, 0, sites));

        var groups = await context.CallActivityAsync<int>(nameof(Activities.PlanGroups), runId, Retried);
        await RunShare(context, new Share(runId, Stage.Sum, 0, groups));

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
        catch (TaskFailedException failure)
        {
            await context.CallActivityAsync(
                nameof(Activities.FailSite),
                new SiteFailure(site, failure.FailureDetails.ErrorMessage),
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
        catch (TaskFailedException failure)
        {
            // FinishSite gives a cell that left no result a failed row.
            context
                .CreateReplaySafeLogger(nameof(RunSite))
                .CellsFailed(failure, batch.Site.RunId, batch.Site.SiteKey, batch.Model);
        }
    }
}
