using Azure.Storage.Blobs;
using Microsoft.DurableTask.Client;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>However a run ends, the next one goes. The store is empty, since only the turns matter.</summary>
public sealed class TurnTests(Azurite azurite) : AppFixture(azurite)
{
    private readonly TaskCompletionSource released = new();

    [Fact]
    public async Task WhenTheHolderIsTerminated_TheNextRuns_AndTheAlertIsRaised()
    {
        var holder = await StalledRunAsync();
        var next = await WaitingRequestAsync();
        var merged = await MergedRequestAsync();

        await TerminateAsync(holder);
        await Host.Client.FinishedRunsAsync();
        released.SetResult();

        Assert.Equal(("failed", "The run was stopped. Enough."), await StatusAsync(holder));
        Assert.Equal(("published", null), await StatusAsync(next));
        Assert.Equal(("merged", null), await StatusAsync(merged));
        Assert.Contains(holder, Assert.Single(Alerts()));
    }

    [Fact]
    public async Task ARequestMergedIntoARunThatDies_HasFailed_AndNoLaterOneIsMergedIntoIt()
    {
        await StalledRunAsync();
        var next = await WaitingRequestAsync();
        var merged = await MergedRequestAsync();

        await TerminateAsync(next);
        var later = await WaitingRequestAsync();
        released.SetResult();
        await Host.Client.FinishedRunsAsync();

        Assert.Equal(("failed", "The run was stopped. Enough."), await StatusAsync(merged));
        Assert.Equal(("published", null), await StatusAsync(later));
    }

    [Fact]
    public async Task WhenEndTurnFails_TheRunIsStillPublished_AndSoIsTheNext()
    {
        Host.BeforeActivity = (_, input) => _ = input is RunEnd ? throw new StoreException("No leaving.") : "";
        var spoilt = await RequestAsync();
        await Host.Client.FinishedRunsAsync();
        Assert.True(await new BlobClient(Account, "work", "run-turn.json").ExistsAsync(Token));

        Host.BeforeActivity = (_, _) => { };
        var next = await RequestAsync();
        await Host.Client.FinishedRunsAsync();

        Assert.Equal(("published", null), await StatusAsync(spoilt));
        Assert.Equal(("published", null), await StatusAsync(next));
        Assert.Empty(Alerts());
    }

    [Fact]
    public async Task WhenTakeTurnFails_TheAlertIsRaised()
    {
        Host.BeforeActivity = (_, _) => throw new StoreException("No turn.");

        var id = await RequestAsync();
        await Host.Client.FinishedRunsAsync();

        Assert.Equal(("failed", "No turn."), await StatusAsync(id));
        Assert.Single(Alerts());
    }

    [Fact]
    public async Task ALateRepeatOfTakeTurn_LosesNoRequest_AndTakesNoTurn()
    {
        var holder = await StalledRunAsync();
        var next = await WaitingRequestAsync();

        Assert.True((await Host.Turns.TakeTurn(holder, Host.Client, Token)).HasTurn);
        await MergedRequestAsync();
        released.SetResult();
        await Host.Client.FinishedRunsAsync();
        await Host.Turns.TakeTurn(holder, Host.Client, Token);

        Assert.Equal(("published", null), await StatusAsync(next));
        Assert.False(await new BlobClient(Account, "work", "run-turn.json").ExistsAsync(Token));
    }

    [Fact]
    public async Task WhileTheToolRuns_RequestsWaitOutsideAnyActivity_AndAreAnsweredAfterIt()
    {
        string next;
        await using (await RunTurns.HoldAsync(Store, TimeProvider.System, _ => { }, Token))
        {
            next = await WaitingRequestAsync();
            await MergedRequestAsync();
            Assert.All(Host.Calls, call => Assert.Equal(nameof(TurnActivities.TakeTurn), call.Name));
        }

        await Host.Client.FinishedRunsAsync();
        Assert.Equal(("published", null), await StatusAsync(next));
    }

    [Fact]
    public async Task TheTool_SaysHowToGetPastADeadHolder_AndThatWorks()
    {
        var holder = await StalledRunAsync();
        await TerminateAsync(holder);
        released.SetResult();
        var notice = new TaskCompletionSource<string>();

        var holding = RunTurns.HoldAsync(Store, TimeProvider.System, text => notice.TrySetResult(text), Token);

        Assert.Contains($"{holder}, since", await notice.Task);
        Assert.Contains("ask the app for another run", await notice.Task);
        var next = await RequestAsync();
        await (await holding).DisposeAsync();
        await Host.Client.FinishedRunsAsync();
        Assert.Equal(("published", null), await StatusAsync(next));
    }

    /// <summary>Starts a run that has the turn, and does nothing until it is released.</summary>
    private async Task<string> StalledRunAsync()
    {
        var stalled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Host.BeforeActivity = (name, _) =>
        {
            if (name == nameof(Activities.ScanIncoming) && stalled.TrySetResult())
            {
                released.Task.Wait(TimeSpan.FromMinutes(2), Token);
            }
        };
        var id = await RequestAsync();
        await stalled.Task.WaitAsync(TimeSpan.FromMinutes(2), Token);
        return id;
    }

    /// <summary>A request that has asked for the turn twice is the next.</summary>
    private async Task<string> WaitingRequestAsync()
    {
        var id = await RequestAsync();
        await UntilAsync(() =>
            Task.FromResult(
                Host.Calls.Count(call => call.Name == nameof(TurnActivities.TakeTurn) && id.Equals(call.Input)) > 1
            )
        );
        Assert.Equal(("running", null), await StatusAsync(id));
        return id;
    }

    private async Task<string> MergedRequestAsync()
    {
        var id = await RequestAsync();
        await UntilAsync(async () => (await StatusAsync(id)).Status == "merged");
        return id;
    }

    private async Task TerminateAsync(string id)
    {
        await Host.Client.TerminateInstanceAsync(id, new TerminateInstanceOptions("Enough."), Token);
        await UntilAsync(async () => (await StatusAsync(id)).Status == "failed");
    }
}
