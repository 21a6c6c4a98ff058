using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Drives the steps on local threads, as the orchestration drives them in Azure.</summary>
/// <param name="report">
/// Told the stage's name and how many of its tasks are done, of how many. Called on any thread.
/// </param>
public sealed class LocalRun(IStore store, TimeProvider clock, Action<string, int, int> report)
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    public async Task<(Manifest Manifest, IReadOnlyList<SiteOutcome> Sites)> RunAsync(
        Settings settings,
        CancellationToken cancellation
    )
    {
        var pending = await ScanStep.RunAsync(store, settings, cancellation);
        await EachAsync(
            "Reading files",
            pending,
            name => IngestStep.RunAsync(store, name, settings, cancellation),
            cancellation
        );

        var runId = RunId.Create(clock.GetUtcNow().UtcDateTime, Guid.NewGuid());
        var sites = await PlanStep.RunAsync(store, runId, settings, cancellation);
        var cells = await EachAsync(
            "Planning sites",
            sites,
            site => EvaluateStep.PendingAsync(store, site, cancellation),
            cancellation
        );

        // Threads gain nothing from a task per cell, so a model's horizons always share their fits here.
        CellBatch[] batches =
        [
            .. cells.SelectMany(site =>
                site.GroupBy(
                    batch => batch.Model,
                    (_, same) => same.First() with { Horizons = [.. same.SelectMany(batch => batch.Horizons)] }
                )
            ),
        ];
        await EachAsync(
            "Evaluating models",
            batches,
            async batch =>
            {
                await EvaluateStep.RunAsync(store, batch, cancellation);
                return batch;
            },
            cancellation
        );

        var ranked = await EachAsync(
            "Ranking sites",
            sites,
            site =>
                GuardedAsync(site, async () =>
                    await FinishSiteStep.RunAsync(store, site, cancellation) with
                    {
                        Flags = await SurveyStep.RunAsync(store, site, cancellation),
                    }
                ),
            cancellation
        );
        await MatchStep.RunAsync(store, runId, cancellation);
        var outcomes = await EachAsync(
            "Filling outages",
            [.. sites.Zip(ranked)],
            each =>
                GuardedAsync(each.First, async () =>
                    each.Second with
                    {
                        Years = await FillStep.RunAsync(store, each.First, cancellation),
                    }
                ),
            cancellation
        );
        return (await PublishStep.RunAsync(store, runId, cancellation), outcomes);

        // A fault in one site's arithmetic fails that site. A fault of the store or the machine ends the run.
        async Task<SiteOutcome> GuardedAsync(SiteRequest site, Func<Task<SiteOutcome>> work)
        {
            try
            {
                return await work();
            }
            catch (Exception fault)
                when (fault
                        is ArithmeticException
                            or ArgumentException
                            or InvalidOperationException
                            or IndexOutOfRangeException
                )
            {
                return await FinishSiteStep.FailAsync(
                    store,
                    site,
                    $"{fault.GetType().Name}: {fault.Message}",
                    cancellation
                );
            }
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
