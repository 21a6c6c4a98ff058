using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tests.Runs;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class ReaderFaultTests
{
    [Theory]
    [InlineData("Nowhere/Unchecked", "1", "no fault of the file", true)]
    [InlineData("UTC", "lots", "is not a count", false)]
    public async Task OnlyARefusal_IsRememberedAndGetsANote(string zone, string count, string cause, bool isTriedAgain)
    {
        // Settings that were never validated stand in for a bug.
        var (settings, cancellation) = (new Settings { Timezone = zone }, TestContext.Current.CancellationToken);
        using var test = new TestStore().Drop("a.csv", $"date,count\n2024-01-15,{count}\n");

        var refusal = await IngestStep.RunAsync(test.Store, "a.csv", settings, cancellation);

        Assert.Contains(cause, refusal!.Cause);
        Assert.Equal(isTriedAgain, (await ScanStep.RunAsync(test.Store, settings, cancellation)).Contains("a.csv"));
        Assert.Equal(!isTriedAgain, File.Exists(test.Folder[StoreLayout.RejectionNote("a.csv")]));
    }
}
