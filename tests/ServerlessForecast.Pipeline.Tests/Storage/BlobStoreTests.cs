using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Storage;

public sealed class BlobStoreTests(Azurite azurite) : StoreContract, IClassFixture<Azurite>
{
    protected override IStore Store { get; } = new BlobStore(new BlobServiceClient(azurite.NewAccount()));

    /// <summary>Azurite has no such namespace, so the directories are planted as one would show them.</summary>
    [Fact]
    public async Task WithAHierarchicalNamespace_ADirectoryIsNoFile_AndIsDeletedOnceEmpty()
    {
        var (account, token) = (azurite.NewAccount(), TestContext.Current.CancellationToken);
        using var proxy = new StorageProxy(account);
        var (store, work) = (new BlobStore(new(proxy.Account)), new BlobContainerClient(account, "work"));
        await store.WriteBytesAsync("work/a/b/c", [1], token);
        var marked = new BlobUploadOptions { Metadata = new Dictionary<string, string> { ["hdi_isfolder"] = "true" } };
        foreach (var directory in new[] { "a", "a/b", "ab" })
        {
            await work.GetBlobClient(directory).UploadAsync(BinaryData.Empty, marked, token);
        }

        Assert.Equal(["work/a/b/c"], (await store.ListAsync("work", token)).Select(file => file.Path));
        Assert.Null(await store.OpenAsync("work/a/b", token));

        var deleted = new List<string>();
        proxy.Decide = (method, path) =>
        {
            deleted.AddRange(method == "DELETE" ? [Uri.UnescapeDataString(path).Split("/work/")[1]] : []);
            return StorageFault.None;
        };
        await store.DeleteFolderAsync("work/a", token);

        Assert.Equal(["a/b/c", "a/b", "a"], deleted);
    }
}
