using System.Collections.Concurrent;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Planning;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Summing;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Drives the steps on local threads, as the orchestration drives them in Azure. The caller holds the store, by
/// <see cref="RunTurns.HoldAsync"/>.
/// </summary>
/// <param name="report">
/// Told the stage's name and how many of its files or sites are done, of how many. Called on any thread.
/// </param>
public sealed class LocalRun(IStore store, TimeProvider clock, Action<string, int, int> report)
{
    private readonly ConcurrentBag<string> workFolders = [];
    private int evaluated;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the site, the model and the cause when cells leave no result, and so get failed rows.</summary>
    public Action<string, string, string> OnLostCells { get; init; } = (_, _, _) => { };

    /// <summary>How many times a model has been cross-validated at a site, and not found among earlier work.</summary>
    internal int Evaluated => evaluated;

    public async Task<RunOutcome> RunAsync(Settings settings, CancellationToken cancellation)
    {
        var pending = await ScanStep.RunAsync(store, settings, cancellation);
        await EachAsync(
            "Reading files",
            pending,
            name => IngestStep.RunAsync(store, name, settings, cancellation),
            cancellation
        );

        // Threads gain nothing from a task per cell, so a model's horizons always share their fits here.
        var runId = RunId.Create(clock.GetUtcNow().UtcDateTime, Guid.NewGuid());
        var sites = await PlanStep.RunAsync(store, runId, settings, alwaysPacks: true, cancellation);
        using var cores = new SemaphoreSlim(Threads);
        var ranked = await EachAsync(
            "Evaluating sites",
            sites,
            request => GuardedAsync(request, site => EvaluateAsync(site, cores, cancellation), cancellation),
            cancellation
        );

        await Task.WhenAll(
            MatchStep.RunAsync(store, runId, cancellation),
            ClusterStep.RunAsync(store, runId, cancellation)
        );
        var outcomes = await EachAsync(
            "Filling outages",
            [.. sites.Zip(ranked)],
            each =>
                GuardedAsync(
                    each.First,
                    async site => each.Second with { Fill = await FillStep.RunAsync(site, cancellation) },
                    cancellation
                ),
            cancellation
        );
        var groups = await EachAsync(
            "Adding up groups",
            await GroupPlanStep.RunAsync(store, runId, cancellation),
            group => GroupStep.RunAsync(store, group, cancellation),
            cancellation
        );
        var manifest = await PublishStep.RunAsync(store, runId, Threads, cancellation);
        if (store is FolderStore folder)
        {
            await WorkPruning.RunAsync(folder, workFolders.ToHashSet(), clock.GetUtcNow(), cancellation);
        }

        return new RunOutcome(manifest, outcomes) { Groups = groups };
    }

    private async Task TryCellsAsync(SiteWork site, CellBatch batch, CancellationToken cancellation)
    {
        try
        {
            await EvaluateStep.RunAsync(site, batch, cancellation);
        }
        catch (Exception fault) when (Faults.IsContained(fault, cancellation))
        {
            OnLostCells(site.Site, batch.Model, Faults.Describe(fault));
        }
    }

    /// <summary>
    /// The sites under way share the cores, so that none lies idle while the last site has models left.
    /// </summary>
    private async Task<SiteOutcome> EvaluateAsync(SiteWork site, SemaphoreSlim cores, CancellationToken cancellation)
    {
        async Task OnACoreAsync(Func<Task> work)
        {
            await cores.WaitAsync(cancellation);
            try
            {
                await Task.Run(work, cancellation);
            }
            finally
            {
                cores.Release();
            }
        }

        var batches = await EvaluateStep.PendingAsync(site, cancellation);
        Interlocked.Add(ref evaluated, batches.Count);
        await Task.WhenAll(batches.Select(batch => OnACoreAsync(() => TryCellsAsync(site, batch, cancellation))));
        Task<SiteOutcome>? finishing = null;
        await Task.WhenAll(
            OnACoreAsync(() => finishing = FinishSiteStep.RunAsync(site, cancellation)),
            OnACoreAsync(() => ScreenStep.RunAsync(site, cancellation))
        );
        return await finishing!;
    }

    private async Task<SiteOutcome> GuardedAsync(
        SiteRequest request,
        Func<SiteWork, Task<SiteOutcome>> work,
        CancellationToken cancellation
    )
    {
        var site = await SiteWork.OpenAsync(store, request, cancellation);
        workFolders.Add(site.Folder);
        try
        {
            return await work(site);
        }
        catch (Exception fault) when (Faults.IsContained(fault, cancellation))
        {
            return await FinishSiteStep.FailAsync(site, Faults.Describe(fault), cancellation);
        }
    }

    private async Task<TResult[]> EachAsync<T, TResult>(
        string stage,
        IReadOnlyList<T> tasks,
        Func<T, Task<TResult>> work,
        CancellationToken cancellation
    )
    {
        var (results, done) = (new TResult[tasks.Count], 0);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation };
        await Parallel.ForAsync(0, tasks.Count, options, async (i, _) =>
        {
            results[i] = await work(tasks[i]);
            report(stage, Interlocked.Increment(ref done), tasks.Count);
        });
        return results;
    }
}
