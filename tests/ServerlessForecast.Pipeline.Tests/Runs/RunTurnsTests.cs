using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class RunTurnsTests : IDisposable
{
    private static readonly Admission Turn = new(true, null, null);
    private static readonly Admission Wait = new(false, null, null);

    private readonly TestStore store = new();
    private readonly HashSet<string> ended = [];

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task RequestsDuringARun_AreAnsweredByOneMore_EvenIfCallsRepeat()
    {
        Assert.Equal(Turn, await EnterAsync("a"));
        Assert.Equal(Wait, await EnterAsync("b"));
        Assert.Equal(Turn, await EnterAsync("a"));
        Assert.Equal(Wait, await EnterAsync("b"));
        Assert.Equal(Wait with { MergedInto = "b" }, await EnterAsync("c"));

        await LeaveAsync("a");
        Assert.Equal(Wait with { MergedInto = "b" }, await EnterAsync("d"));
        Assert.Equal(Turn, await EnterAsync("b"));
        await LeaveAsync("a");
        Assert.Equal(Wait, await EnterAsync("e"));

        await LeaveAsync("b");
        Assert.Equal(Turn, await EnterAsync("e"));
    }

    [Fact]
    public async Task AHolderThatNeverLeaves_LosesItsTurn()
    {
        await EnterAsync("a");

        Assert.Equal(Turn with { Displaced = "a" }, await EnterAsync("b", hoursLater: 13));
        await LeaveAsync("a");
        Assert.Equal(Wait, await EnterAsync("c", hoursLater: 14));
    }

    [Fact]
    public async Task ANextThatStopsAsking_LosesItsPlace()
    {
        await EnterAsync("a");
        await EnterAsync("b");

        Assert.Equal(Wait, await EnterAsync("c", hoursLater: 2));
        Assert.Equal(Wait with { MergedInto = "c" }, await EnterAsync("b", hoursLater: 2));
    }

    [Fact]
    public async Task ARecordOfTheFirstRelease_HoldsUntilItsHolderEnds()
    {
        store.Folder.Write(
            "work/run-turn.json",
            """{"holder":"a","since":"1970-01-01T00:00:00+00:00","isWantedAgain":true}"""
        );
        Assert.Equal(Wait, await EnterAsync("b"));

        ended.Add("a");

        Assert.Equal(Turn with { Displaced = "a" }, await EnterAsync("b"));
    }

    private Task<Admission> EnterAsync(string requester, int hoursLater = 0) =>
        RunTurns.EnterAsync(
            store.Store,
            requester,
            DateTimeOffset.UnixEpoch.AddHours(hoursLater),
            other => Task.FromResult(ended.Contains(other)),
            TestContext.Current.CancellationToken
        );

    private Task LeaveAsync(string holder) =>
        RunTurns.LeaveAsync(store.Store, holder, TestContext.Current.CancellationToken);
}
