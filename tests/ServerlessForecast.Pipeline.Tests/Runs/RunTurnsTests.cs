using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class RunTurnsTests : IDisposable
{
    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task RequestsDuringARun_AreAnsweredByOneMore_EvenIfCallsRepeat()
    {
        Assert.True(await EnterAsync("a"));
        Assert.True(await EnterAsync("a"));
        Assert.False(await EnterAsync("b"));
        Assert.False(await EnterAsync("c"));

        Assert.True(await LeaveAsync("a"));
        Assert.True(await LeaveAsync("a"));
        Assert.True(await EnterAsync("a"));

        Assert.False(await LeaveAsync("a"));
        Assert.False(await LeaveAsync("a"));
        Assert.True(await EnterAsync("d"));
    }

    [Fact]
    public async Task AHolderThatNeverLeaves_LosesItsTurn()
    {
        await EnterAsync("a");

        Assert.True(await EnterAsync("b", hoursLater: 13));
        Assert.False(await LeaveAsync("a"));
        Assert.False(await EnterAsync("c", hoursLater: 14));
    }

    private Task<bool> EnterAsync(string requester, int hoursLater = 0) =>
        RunTurns.EnterAsync(
            store.Store,
            requester,
            DateTimeOffset.UnixEpoch.AddHours(hoursLater),
            TestContext.Current.CancellationToken
        );

    private Task<bool> LeaveAsync(string holder) =>
        RunTurns.LeaveAsync(store.Store, holder, TestContext.Current.CancellationToken);
}
