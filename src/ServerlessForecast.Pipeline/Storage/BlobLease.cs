using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>A lease that is renewed while it is held, so that it lapses soon after its holder dies.</summary>
internal sealed class BlobLease : IAsyncDisposable
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(30);

    private readonly BlobLeaseClient client;
    private readonly PeriodicTimer timer = new(Duration / 3);
    private readonly Task renewal;

    private BlobLease(BlobLeaseClient client)
    {
        this.client = client;
        renewal = RenewAsync();
    }

    public static async Task<BlobLease> AcquireAsync(BlobClient blob, CancellationToken cancellation)
    {
        var client = blob.GetBlobLeaseClient();
        while (true)
        {
            try
            {
                await client.AcquireAsync(Duration, cancellationToken: cancellation);
                return new BlobLease(client);
            }
            catch (RequestFailedException held) when (held.ErrorCode == BlobErrorCode.LeaseAlreadyPresent)
            {
                await Task.Delay(250, cancellation);
            }
        }
    }

    /// <summary>Throws if the lease was lost, so that the work which it guarded is done again.</summary>
    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await renewal;
        await client.ReleaseAsync();
    }

    private async Task RenewAsync()
    {
        while (await timer.WaitForNextTickAsync())
        {
            await client.RenewAsync();
        }
    }
}
