using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Functions;

/// <summary>
/// Ingests one file at a time in a worker, for the blob trigger and the activities alike, so that each has the
/// instance's memory and temporary disk to itself.
/// </summary>
public sealed class FileIntake(IStore store, WorkerLimits limits, ILogger<FileIntake> logger) : IDisposable
{
    private readonly SemaphoreSlim gate = new(1);

    /// <returns>False if the file was refused. One that could not be judged is news that a run must publish.</returns>
    public async Task<bool> IngestAsync(string name, CancellationToken cancellation)
    {
        await gate.WaitAsync(cancellation);
        try
        {
            var settings = await SettingsFile.ReadAsync(store, cancellation);
            var refusal = await IngestStep.RunAsync(store, name, settings, limits, cancellation);
            if (refusal is { IsUnjudged: true })
            {
                logger.FileUnread(name, refusal.Cause);
            }
            else if (refusal is not null)
            {
                logger.FileRefused(name, refusal.Line, refusal.Cause);
            }

            return refusal is null or { IsUnjudged: true };
        }
        finally
        {
            gate.Release();
        }
    }

    public void Dispose() => gate.Dispose();
}
