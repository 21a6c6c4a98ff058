using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>A store in a storage account, with a container for each top folder.</summary>
public sealed class BlobStore(BlobServiceClient account) : IStore
{
    public async Task<OpenFile?> OpenAsync(string path, CancellationToken cancellation)
    {
        try
        {
            var download = (await Blob(path).DownloadStreamingAsync(cancellationToken: cancellation)).Value;
            return new OpenFile(
                Describe(path, download.Details.ETag, download.Details.ContentLength, download.Details.LastModified),
                download.Content
            );
        }
        catch (RequestFailedException absent) when (absent.Status == 404)
        {
            return null;
        }
    }

    public async Task WriteAsync(string path, Stream content, CancellationToken cancellation)
    {
        // An upload that finds no container is made again, which needs a stream that can go back.
        await using var spooled = content.CanSeek ? null : await Scratch.CopyOfAsync(content, cancellation);
        var source = spooled ?? content;
        var start = source.Position;
        var options = new BlobUploadOptions { HttpHeaders = new BlobHttpHeaders { ContentType = MediaType(path) } };
        try
        {
            await Blob(path).UploadAsync(source, options, cancellation);
        }
        catch (RequestFailedException absent) when (absent.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            await Container(path).CreateIfNotExistsAsync(cancellationToken: cancellation);
            source.Position = start;
            await Blob(path).UploadAsync(source, options, cancellation);
        }
    }

    public async Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        var container = Container(folder);
        var prefix = (folder + "/")[(container.Name.Length + 1)..];
        try
        {
            return await container
                .GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, cancellation)
                .Select(blob =>
                    Describe(
                        $"{container.Name}/{blob.Name}",
                        blob.Properties.ETag!.Value,
                        blob.Properties.ContentLength!.Value,
                        blob.Properties.LastModified!.Value
                    )
                )
                .OrderBy(file => file.Path, StringComparer.Ordinal)
                .ToListAsync(cancellation);
        }
        catch (RequestFailedException absent) when (absent.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            return [];
        }
    }

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        Blob(path).DeleteIfExistsAsync(cancellationToken: cancellation);

    public async Task DeleteFolderAsync(string folder, CancellationToken cancellation) =>
        await Parallel.ForEachAsync(
            await ListAsync(folder, cancellation),
            new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation },
            async (file, token) => await DeleteAsync(file.Path, token)
        );

    public async Task<IAsyncDisposable> LockAsync(string name, CancellationToken cancellation)
    {
        var path = StoreLayout.Lock(name);
        try
        {
            await WriteAsync(path, Stream.Null, cancellation);
        }
        catch (RequestFailedException held) when (held.ErrorCode == BlobErrorCode.LeaseIdMissing)
        {
            // The blob is there, and someone else holds it.
        }

        return await BlobLease.AcquireAsync(Blob(path), cancellation);
    }

    /// <summary>A listing gives the ETag bare, and a download gives it in quotes.</summary>
    private static StoredFile Describe(string path, ETag version, long length, DateTimeOffset modified) =>
        new(path, version.ToString().Trim('"'), length, modified);

    private static string MediaType(string path) =>
        Path.GetExtension(path) switch
        {
            ".parquet" => "application/vnd.apache.parquet",
            ".json" => "application/json",
            ".csv" => "text/csv; charset=utf-8",
            ".txt" => "text/plain; charset=utf-8",
            _ => "application/octet-stream",
        };

    private BlobContainerClient Container(string path) => account.GetBlobContainerClient(path.Split('/', 2)[0]);

    private BlobClient Blob(string path) => Container(path).GetBlobClient(path.Split('/', 2)[1]);
}
