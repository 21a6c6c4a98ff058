using System.Collections.Concurrent;
using System.IO.Pipelines;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>A store in a storage account, with a container for each top folder.</summary>
public sealed class BlobStore(BlobServiceClient account) : IStore
{
    private const int BlockSize = 4 << 20;

    private readonly ConcurrentDictionary<string, bool> knownContainers = [];

    public string Locate(string path) => $"{account.Uri.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{path}";

    public async Task<OpenFile?> OpenAsync(string path, CancellationToken cancellation)
    {
        try
        {
            var download = (await Blob(path).DownloadStreamingAsync(cancellationToken: cancellation)).Value;
            if (IsDirectory(download.Details.Metadata))
            {
                download.Dispose();
                return null;
            }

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

    /// <summary>Long content goes up in blocks, which no reader sees until all of them are committed.</summary>
    public async Task WriteAsync(string path, Stream content, CancellationToken cancellation)
    {
        var container = Container(path);
        // Asking first spares a user who may write blobs, and may not create containers.
        if (!knownContainers.ContainsKey(container.Name) && !await container.ExistsAsync(cancellation))
        {
            await container.CreateIfNotExistsAsync(cancellationToken: cancellation);
        }

        knownContainers[container.Name] = true;
        var options = new BlobUploadOptions
        {
            HttpHeaders = new BlobHttpHeaders { ContentType = MediaType(path) },
            TransferOptions = new StorageTransferOptions
            {
                InitialTransferSize = BlockSize,
                MaximumTransferSize = BlockSize,
                MaximumConcurrency = 2,
            },
        };
        try
        {
            await Blob(path).UploadAsync(content, options, cancellation);
        }
        catch (RequestFailedException deleted) when (deleted.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            knownContainers.TryRemove(container.Name, out _);
            throw;
        }
    }

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: BlockSize, resumeWriterThreshold: BlockSize / 2));
        async Task ProduceAsync()
        {
            try
            {
                await write(pipe.Writer.AsStream(leaveOpen: true));
                await pipe.Writer.CompleteAsync();
            }
            catch (Exception fault)
            {
                // The upload then fails with this fault, and commits nothing.
                await pipe.Writer.CompleteAsync(fault);
            }
        }

        var producing = Task.Run(ProduceAsync, CancellationToken.None);
        try
        {
            await WriteAsync(path, pipe.Reader.AsStream(leaveOpen: true), cancellation);
        }
        finally
        {
            await pipe.Reader.CompleteAsync(new IOException($"The upload of {path} has ended."));
            await producing;
        }
    }

    public async Task<IReadOnlyList<string>> ListFoldersAsync(string folder, CancellationToken cancellation) =>
        await ListedAsync(
            Container(folder)
                .GetBlobsByHierarchyAsync(BlobTraits.None, BlobStates.None, "/", Prefix(folder), cancellation)
                .Where(item => item.IsPrefix)
                .Select(item => item.Prefix[Prefix(folder).Length..^1])
                .Order(StringComparer.Ordinal),
            cancellation
        );

    public async Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation) =>
        await ListedAsync(
            Container(folder)
                .GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, Prefix(folder), cancellation)
                .Where(blob => !IsDirectory(blob.Metadata))
                .Select(blob =>
                    Describe(
                        $"{folder}/{blob.Name[Prefix(folder).Length..]}",
                        blob.Properties.ETag!.Value,
                        blob.Properties.ContentLength!.Value,
                        blob.Properties.LastModified!.Value
                    )
                )
                .OrderBy(file => file.Path, StringComparer.Ordinal),
            cancellation
        );

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        Blob(path).DeleteIfExistsAsync(cancellationToken: cancellation);

    public async Task DeleteFolderAsync(string folder, CancellationToken cancellation)
    {
        // Without its slash, the prefix finds the folder's own directory too.
        var (container, prefix) = (Container(folder), Prefix(folder));
        var blobs = await ListedAsync(
            container
                .GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix.TrimEnd('/'), cancellation)
                .Where(blob =>
                    (IsDirectory(blob.Metadata) ? $"{blob.Name}/" : blob.Name).StartsWith(
                        prefix,
                        StringComparison.Ordinal
                    )
                ),
            cancellation
        );

        // Only an empty directory can be deleted, so the files go first, and then the directories from the deepest.
        var rounds = blobs.GroupBy(blob =>
            IsDirectory(blob.Metadata) ? blob.Name.Count(each => each == '/') : int.MaxValue
        );
        foreach (var round in rounds.OrderByDescending(round => round.Key))
        {
            await round.ForEachAsync(blob => DeleteAsync($"{container.Name}/{blob.Name}", cancellation), cancellation);
        }
    }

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

    public async Task<bool> IsLockedAsync(string name, CancellationToken cancellation)
    {
        try
        {
            var properties = await Blob(StoreLayout.Lock(name)).GetPropertiesAsync(cancellationToken: cancellation);
            return properties.Value.LeaseState == LeaseState.Leased;
        }
        catch (RequestFailedException absent) when (absent.Status == 404)
        {
            return false;
        }
    }

    /// <summary>An account with a hierarchical namespace shows each directory as an empty blob with this key.</summary>
    private static bool IsDirectory(IDictionary<string, string>? metadata) =>
        metadata?.TryGetValue("hdi_isfolder", out var value) is true
        && string.Equals(value, "true", StringComparison.OrdinalIgnoreCase);

    private static async Task<List<T>> ListedAsync<T>(IAsyncEnumerable<T> listing, CancellationToken cancellation)
    {
        try
        {
            return await listing.ToListAsync(cancellation);
        }
        catch (RequestFailedException absent) when (absent.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            return [];
        }
    }

    private static string Prefix(string folder) => $"{folder}/".Split('/', 2)[1];

    /// <summary>A listing gives the ETag bare, and a download gives it in quotes.</summary>
    private static StoredFile Describe(string path, ETag version, long length, DateTimeOffset modified) =>
        new(path, version.ToString().Trim('"'), length, modified);

    private static string MediaType(string path) =>
        Path.GetExtension(path) switch
        {
            ".parquet" => "application/vnd.apache.parquet",
            ".json" => "application/json",
            ".csv" => "text/csv; charset=utf-8",
            ".html" => "text/html; charset=utf-8",
            ".txt" => "text/plain; charset=utf-8",
            _ => "application/octet-stream",
        };

    private BlobContainerClient Container(string path) => account.GetBlobContainerClient(path.Split('/', 2)[0]);

    private BlobClient Blob(string path) => Container(path).GetBlobClient(path.Split('/', 2)[1]);
}
