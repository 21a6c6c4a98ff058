using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Planning;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Summing;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions;

/// <summary>The pipeline's steps, as Durable activities.</summary>
public sealed class Activities(IStore store, FileIntake intake, ILogger<Activities> logger)
{
    /// <returns>The number of files to ingest.</returns>
    [Function(nameof(ScanIncoming))]
    public async Task<int> ScanIncoming([ActivityTrigger] string instanceId, CancellationToken cancellation)
    {
        var pending = await ScanStep.RunAsync(store, await SettingsFile.ReadAsync(store, cancellation), cancellation);
        await Worklist.SetFilesAsync(store, pending, cancellation);
        await StoreRequests.ReportStageAsync(store, $"Reading {pending.Count} file(s)", cancellation);
        logger.Scanned(instanceId, pending.Count);
        return pending.Count;
    }

    [Function(nameof(ListFiles))]
    public async Task<IReadOnlyList<string>> ListFiles([ActivityTrigger] Shard shard, CancellationToken cancellation) =>
        shard.Of(await Worklist.FilesAsync(store, cancellation));

    /// <returns>False if the file was refused.</returns>
    [Function(nameof(IngestFile))]
    public Task<bool> IngestFile([ActivityTrigger] string name, CancellationToken cancellation) =>
        intake.IngestAsync(name, cancellation);

    /// <returns>The number of sites.</returns>
    [Function(nameof(PlanRun))]
    public async Task<int> PlanRun([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        var settings = await SettingsFile.ReadAsync(store, cancellation);
        var sites = await PlanStep.RunAsync(store, runId, settings, alwaysPacks: false, cancellation);
        await StoreRequests.ReportStageAsync(store, $"Evaluating {sites.Count} site(s)", cancellation);
        logger.RunPlanned(runId, sites.Count);
        return sites.Count;
    }

    /// <returns>The shard's sites that have work in its stage. The others get their earlier results here.</returns>
    [Function(nameof(ReuseSites))]
    public async Task<IReadOnlyList<SiteRequest>> ReuseSites(
        [ActivityTrigger] Shard shard,
        CancellationToken cancellation
    )
    {
        var sites = shard.Of(await Worklist.SitesAsync(store, shard.Id, cancellation));
        return shard.Stage == Stage.Evaluate
            ? await ReuseStep.ForecastsAsync(store, sites, cancellation)
            : await ReuseStep.FillsAsync(store, sites, cancellation);
    }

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

    /// <summary>Only the store knows the site's name. <see cref="FinishSite"/> gives the cells failed rows.</summary>
    [Function(nameof(FailCells))]
    public async Task FailCells([ActivityTrigger] CellFailure failure, CancellationToken cancellation)
    {
        var site = await SiteWork.OpenAsync(store, failure.Cells.Site, cancellation);
        logger.CellsFailed(failure.Cells.Site.RunId, failure.Cells.Model, site.Site, failure.Reason);
    }

    [Function(nameof(FinishSite))]
    public async Task FinishSite([ActivityTrigger] SiteRequest request, CancellationToken cancellation)
    {
        // As in the tool, each step is done even if the other fails.
        var site = await SiteWork.OpenAsync(store, request, cancellation);
        var finishing = FinishSiteStep.RunAsync(site, cancellation);
        await Task.WhenAll(finishing, ScreenStep.RunAsync(site, cancellation));
        var outcome = await finishing;
        foreach (var row in outcome.Accuracy.Where(row => row.Status == Status.Failed).DistinctBy(row => row.Model))
        {
            logger.CellsFailed(request.RunId, row.Model, site.Site, row.Note);
        }

        logger.SiteRanked(request.RunId, site.Site, outcome.Site.Status);
    }

    [Function(nameof(MatchSites))]
    public async Task MatchSites([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        await StoreRequests.ReportStageAsync(store, "Filling outages", cancellation);
        await MatchStep.RunAsync(store, runId, cancellation);
    }

    [Function(nameof(ClusterSites))]
    public Task ClusterSites([ActivityTrigger] string runId, CancellationToken cancellation) =>
        ClusterStep.RunAsync(store, runId, cancellation);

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
    public async Task<int> PlanGroups([ActivityTrigger] string runId, CancellationToken cancellation)
    {
        await StoreRequests.ReportStageAsync(store, "Adding up groups", cancellation);
        return (await GroupPlanStep.RunAsync(store, runId, cancellation)).Count;
    }

    [Function(nameof(SumGroup))]
    public async Task SumGroup([ActivityTrigger] GroupRequest request, CancellationToken cancellation) =>
        await GroupStep.RunAsync(store, request, cancellation);

    [Function(nameof(ListOutputs))]
    public async Task<IReadOnlyList<OutputRequest>> ListOutputs(
        [ActivityTrigger] string runId,
        CancellationToken cancellation
    )
    {
        await StoreRequests.ReportStageAsync(store, "Writing the tables and the report", cancellation);
        return await OutputStep.ListAsync(store, runId, cancellation);
    }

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
