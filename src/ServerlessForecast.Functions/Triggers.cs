using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions;

/// <summary>What starts a run, and what tidies up after runs.</summary>
public sealed class Triggers(FileIntake intake, TimeProvider clock, ILogger<Triggers> logger)
{
    private static readonly TimeSpan HistoryKept = TimeSpan.FromDays(14);

    /// <summary>Event Grid is the only blob source that the Flex Consumption plan accepts.</summary>
    [Function(nameof(FileDropped))]
    public async Task FileDropped(
        [BlobTrigger(
            StoreLayout.Incoming + "/{name}",
            Source = BlobTriggerSource.EventGrid,
            Connection = StorageConnection.Name
        )]
            BlobClient blob,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        if (await NeedsRunAsync(blob.Name, cancellation))
        {
            await StartRunAsync(client, logger, cancellation);
        }
    }

    /// <summary>
    /// At 18:00 UTC, which is 02:00 in Western Australia. The Flex Consumption plan has no other zone.
    /// </summary>
    [Function(nameof(Nightly))]
    public Task Nightly(
        [TimerTrigger("0 0 18 * * *")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        if (timer.IsPastDue)
        {
            logger.NightlyRunIsLate();
        }

        return StartRunAsync(client, logger, cancellation);
    }

    /// <summary>Durable keeps the history of every orchestration until it is told otherwise.</summary>
    [Function(nameof(PurgeHistory))]
    public async Task PurgeHistory(
        [TimerTrigger("0 0 6 * * *")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var purged = await client.PurgeAllInstancesAsync(
            new PurgeInstancesFilter(
                DateTimeOffset.UnixEpoch,
                clock.GetUtcNow() - HistoryKept,
                [
                    OrchestrationRuntimeStatus.Completed,
                    OrchestrationRuntimeStatus.Failed,
                    OrchestrationRuntimeStatus.Terminated,
                ]
            ),
            cancellation
        );
        logger.HistoryPurged(purged.PurgedInstanceCount, timer.IsPastDue);
    }

    /// <returns>The orchestration's id.</returns>
    internal static async Task<string> StartRunAsync(
        DurableTaskClient client,
        ILogger logger,
        CancellationToken cancellation
    )
    {
        try
        {
            var instanceId = await client.ScheduleNewOrchestrationInstanceAsync(
                nameof(Orchestrations.RunForecasts),
                cancellation
            );
            logger.RunStarted(instanceId);
            return instanceId;
        }
        catch (Exception fault)
        {
            logger.RunNotStarted(Faults.Describe(fault));
            throw;
        }
    }

    private async Task<bool> NeedsRunAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return ScanStep.IsHidden(name)
                ? StoreRequests.IsRequest(name)
                : await intake.IngestAsync(name, cancellation);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            // The run tries the file again, and raises the alert if it fails too. The poison queue would tell nobody.
            logger.FileUnread(name, Faults.Describe(fault));
            return true;
        }
    }
}
