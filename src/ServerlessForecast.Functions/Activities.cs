using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Summing;

namespace ServerlessForecast.Functions;

/// <summary>The pipeline's steps, as Durable activities.</summary>
public sealed class Activities(IStore store, TimeProvider clock, ILogger<Activities> logger)
{
    [Function(nameof(TakeTurn))]
    public Task<bool> TakeTurn([ActivityTrigger] string instanceId, CancellationToken cancellation) =>
        RunTurns.EnterAsync(store, instanceId, clock.GetUtcNow(), cancellation);

    [Function(nameof(EndTurn))]
    public Task<bool> EndTurn([ActivityTrigger] string instanceId, CancellationToken cancellation) =>
        RunTurns.LeaveAsync(store, instanceId, cancellation);

    /// <returns>The number of files to ingest.</returns>
    [Function(nameof(ScanIncoming))]
    public async Task<int> ScanIncoming([ActivityTrigger] string instanceId, CancellationToken cancellation)
    {
        var pending = await ScanStep.RunAsync(store, await SettingsFile.ReadAsync(store, cancellation), cancellation);
        await Worklist.SetFilesAsync(store, pending, cancellation);
        logger.Scanned(instanceId, pending.Count);
        return pending.Count;
    }

    [Function(nameof(ListFiles))]
    public async Task<IReadOnlyList<string>> ListFiles([ActivityTrigger] Share share, CancellationToken cancellation) =>
        share.Of(await Worklist.FilesAsync(store, cancellation));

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

    /// <returns>The number of sites.</returns>
    [Function(nameof(PlanRun))]
    public async Task<int> PlanRun([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        var settings = await SettingsFile.ReadAsync(store, cancellation);
        var sites = await PlanStep.RunAsync(store, runId, settings, alwaysPacks: false, cancellation);
        logger.RunPlanned(runId, sites.Count);
        return sites.Count;
    }

    [Function(nameof(ListSites))]
    public async Task<IReadOnlyList<SiteRequest>> ListSites(
        [ActivityTrigger] Share share,
        CancellationToken cancellation
    ) => share.Of(await Worklist.SitesAsync(store, share.Id, cancellation));

    [Function(nameof(ListCells))]
    public async Task<IReadOnlyList<CellBatch>> ListCells(
        [ActivityTrigger] SiteRequest request,
        CancellationToken cancellation
    ) => await EvaluateStep.PendingAsync(await SiteWork.OpenAsync(store, request, cancellation), cancellation);

    [Function(nameof(EvaluateCells))]
    public async Task EvaluateCells([ActivityTrigger] CellBatch batch, CancellationToken cancellation)
    {
        var site = await SiteWork.OpenAsync(store, batch.Site, cancellation);
        await EvaluateStep.RunAsync(site, batch, cancellation);
        logger.CellsEvaluated(batch.Site.RunId, site.Site, batch.Model);
    }

    [Function(nameof(FinishSite))]
    public async Task FinishSite([ActivityTrigger] SiteRequest request, CancellationToken cancellation)
    {
        var site = await SiteWork.OpenAsync(store, request, cancellation);
        var outcome = await FinishSiteStep.RunAsync(site, cancellation);
        await SurveyStep.RunAsync(site, cancellation);
        logger.SiteRanked(request.RunId, site.Site, outcome.Site.Status);
    }

    [Function(nameof(MatchSites))]
    public Task MatchSites([ActivityTrigger] string runId, CancellationToken cancellation) =>
        MatchStep.RunAsync(store, runId, cancellation);

    [Function(nameof(FillSite))]
    public async Task FillSite([ActivityTrigger] SiteRequest request, CancellationToken cancellation) =>
        await FillStep.RunAsync(await SiteWork.OpenAsync(store, request, cancellation), cancellation);

    [Function(nameof(FailSite))]
    public async Task FailSite([ActivityTrigger] SiteFailure failure, CancellationToken cancellation)
    {
        var site = await SiteWork.OpenAsync(store, failure.Site, cancellation);
        logger.SiteFailed(failure.Site.RunId, site.Site, failure.Reason);
        await FinishSiteStep.FailAsync(site, failure.Reason, cancellation);
    }

    /// <returns>The number of groups.</returns>
    [Function(nameof(PlanGroups))]
    public async Task<int> PlanGroups([ActivityTrigger] string runId, CancellationToken cancellation) =>
        (await GroupPlanStep.RunAsync(store, runId, cancellation)).Count;

    [Function(nameof(SumGroup))]
    public async Task SumGroup([ActivityTrigger] GroupRequest request, CancellationToken cancellation) =>
        await GroupStep.RunAsync(store, request, cancellation);

    [Function(nameof(ListOutputs))]
    public Task<IReadOnlyList<OutputRequest>> ListOutputs(
        [ActivityTrigger] string runId,
        CancellationToken cancellation
    ) => OutputStep.ListAsync(store, runId, cancellation);

    [Function(nameof(WriteOutput))]
    public Task WriteOutput([ActivityTrigger] OutputRequest output, CancellationToken cancellation) =>
        OutputStep.RunAsync(store, output, cancellation);

    [Function(nameof(Publish))]
    public async Task Publish([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        await PublishStep.RunAsync(store, runId, threads: 1, cancellation);
        logger.RunPublished(runId);
    }
}
