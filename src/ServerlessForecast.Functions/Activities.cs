using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Functions;

/// <summary>The pipeline's steps, as Durable activities.</summary>
public sealed class Activities(IStore store, ILogger<Activities> logger)
{
    [Function(nameof(TakeTurn))]
    public Task<bool> TakeTurn([ActivityTrigger] string instanceId, CancellationToken cancellation) =>
        RunTurns.EnterAsync(store, instanceId, TimeProvider.System.GetUtcNow(), cancellation);

    [Function(nameof(EndTurn))]
    public Task<bool> EndTurn([ActivityTrigger] string instanceId, CancellationToken cancellation) =>
        RunTurns.LeaveAsync(store, instanceId, cancellation);

    [Function(nameof(ScanIncoming))]
    public async Task<IReadOnlyList<string>> ScanIncoming(
        [ActivityTrigger] string instanceId,
        CancellationToken cancellation
    )
    {
        var pending = await ScanStep.RunAsync(store, await SettingsFile.ReadAsync(store, cancellation), cancellation);
        logger.Scanned(instanceId, pending.Count);
        return pending;
    }

    /// <returns>False if the file was refused.</returns>
    [Function(nameof(IngestFile))]
    public async Task<bool> IngestFile([ActivityTrigger] string name, CancellationToken cancellation)
    {
        var refusal = await IngestStep.RunAsync(
            store,
            name,
            await SettingsFile.ReadAsync(store, cancellation),
            cancellation
        );
        if (refusal is not null)
        {
            logger.FileRefused(name, refusal.Line, refusal.Cause);
        }

        return refusal is null;
    }

    [Function(nameof(PlanRun))]
    public async Task<IReadOnlyList<SiteRequest>> PlanRun(
        [ActivityTrigger] string runId,
        CancellationToken cancellation
    ) => await PlanStep.RunAsync(store, runId, await SettingsFile.ReadAsync(store, cancellation), cancellation);

    [Function(nameof(ListCells))]
    public Task<IReadOnlyList<CellBatch>> ListCells(
        [ActivityTrigger] SiteRequest site,
        CancellationToken cancellation
    ) => EvaluateStep.PendingAsync(store, site, cancellation);

    [Function(nameof(EvaluateCells))]
    public async Task EvaluateCells([ActivityTrigger] CellBatch batch, CancellationToken cancellation)
    {
        await EvaluateStep.RunAsync(store, batch, cancellation);
        logger.CellsEvaluated(batch.Site.RunId, batch.Site.SiteKey, batch.Model);
    }

    [Function(nameof(FinishSite))]
    public async Task FinishSite([ActivityTrigger] SiteRequest site, CancellationToken cancellation) =>
        await FinishSiteStep.RunAsync(store, site, cancellation);

    [Function(nameof(SurveySite))]
    public async Task SurveySite([ActivityTrigger] SiteRequest site, CancellationToken cancellation) =>
        await SurveyStep.RunAsync(store, site, cancellation);

    [Function(nameof(MatchSites))]
    public Task MatchSites([ActivityTrigger] string runId, CancellationToken cancellation) =>
        MatchStep.RunAsync(store, runId, cancellation);

    [Function(nameof(FillSite))]
    public async Task FillSite([ActivityTrigger] SiteRequest site, CancellationToken cancellation) =>
        await FillStep.RunAsync(store, site, cancellation);

    [Function(nameof(FailSite))]
    public async Task FailSite([ActivityTrigger] SiteFailure failure, CancellationToken cancellation)
    {
        logger.SiteFailed(failure.Site.RunId, failure.Site.SiteKey, failure.Reason);
        await FinishSiteStep.FailAsync(store, failure.Site, failure.Reason, cancellation);
    }

    [Function(nameof(Publish))]
    public async Task Publish([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        await PublishStep.RunAsync(store, runId, cancellation);
        logger.RunPublished(runId);
    }
}
