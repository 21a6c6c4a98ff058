using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Functions;

/// <summary>What starts a run.</summary>
public sealed class Triggers(Activities activities, ILogger<Triggers> logger)
{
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
        if (!ScanStep.IsHidden(blob.Name) && await activities.IngestFile(blob.Name, cancellation))
        {
            await StartRunAsync(client, cancellation);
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

        return StartRunAsync(client, cancellation);
    }

    private async Task StartRunAsync(DurableTaskClient client, CancellationToken cancellation)
    {
        var instanceId = await client.ScheduleNewOrchestrationInstanceAsync(
            nameof(Orchestrations.RunForecasts),
            cancellation
        );
        logger.RunStarted(instanceId);
    }
}
