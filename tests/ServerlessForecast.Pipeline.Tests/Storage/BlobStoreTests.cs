using Azure.Storage.Blobs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Storage;

public sealed class BlobStoreTests(Azurite azurite) : StoreContract, IClassFixture<Azurite>
{
    protected override IStore Store { get; } = new BlobStore(new BlobServiceClient(azurite.NewAccount()));
}
