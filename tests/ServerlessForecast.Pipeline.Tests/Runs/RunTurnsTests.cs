using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class RunTurnsTests : IDisposable
{
    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task RequestsDuringARun_AreAnsweredByOneMore_EvenIfCallsRepeat()
    {
        Assert.Equal(
            [true, true, false, false],
            [await EnterAsync("a"), await EnterAsync("a"), await EnterAsync("b"), await EnterAsync("c")]
        );
        Assert.Equal([true, true], [await LeaveAsync("a"), await LeaveAsync("a")]);
        Assert.Equal(
            [true, false, false, true],
            [await EnterAsync("a"), await LeaveAsync("a"), await LeaveAsync("a"), await EnterAsync("d")]
        );
    }

    [Fact]
    public async Task AHolderThatNeverLeaves_LosesItsTurn()
    {
        await EnterAsync("a");

        Assert.Equal(
            [true, false, false],
            [await EnterAsync("b", hoursLater: 13), await LeaveAsync("a"), await EnterAsync("c", hoursLater: 14)]
        );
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
