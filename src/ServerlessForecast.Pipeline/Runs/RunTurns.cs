using System.Text.Json;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Lets one run go at a time. The first request that arrives meanwhile is next, and keeps asking; later ones merge
/// into it. So many files make few runs, the last run sees them all, and no request depends on how the holder ends.
/// </summary>
public static class RunTurns
{
    private const string Path = "work/run-turn.json";

    /// <summary>Held only while the record is read and changed.</summary>
    private const string RecordLock = "run-turn";

    /// <summary>Held throughout a run of the tool. It ends with its process, and so leaves nothing to lapse.</summary>
    private const string ToolLock = "tool-run";

    /// <summary>A holder that neither ends nor leaves loses its turn, in time for the next nightly run.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromHours(12);

    /// <summary>The next loses its place if it stops asking, as when it is suspended.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromHours(1);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>A repeated call disturbs no other request.</summary>
    /// <param name="hasEnded">Whether a requester has ended, in whatever way.</param>
    public static async Task<Admission> EnterAsync(
        IStore store,
        string requester,
        DateTimeOffset now,
        Func<string, Task<bool>> hasEnded,
        CancellationToken cancellation
    )
    {
        async Task<string?> IfAliveAsync(string? other, DateTimeOffset seen, TimeSpan limit) =>
            other is null || other == requester || now - seen > limit || await hasEnded(other) ? null : other;

        await using var held = await store.LockAsync(RecordLock, cancellation);
        var turn = await ReadAsync(store, cancellation);
        if (turn.Holder == requester)
        {
            return new Admission(true, null, null);
        }

        if (await IfAliveAsync(turn.Next, turn.NextAsked, LongestSilence) is { } next)
        {
            return new Admission(false, next, null);
        }

        var holder = await IfAliveAsync(turn.Holder, turn.Since, LongestTurn);
        var isFree = holder is null && !await store.IsLockedAsync(ToolLock, cancellation);
        await store.WriteJsonAsync(
            Path,
            isFree ? new Turn(requester, now) : new Turn(holder, turn.Since, requester, now),
            cancellation
        );
        return new Admission(isFree, null, holder is null ? turn.Holder : null);
    }

    public static async Task LeaveAsync(IStore store, string holder, CancellationToken cancellation)
    {
        await using var held = await store.LockAsync(RecordLock, cancellation);
        var turn = await ReadAsync(store, cancellation);
        if (turn.Holder == holder)
        {
            await (
                turn.Next is null
                    ? store.DeleteAsync(Path, cancellation)
                    : store.WriteJsonAsync(Path, turn with { Holder = null }, cancellation)
            );
        }
    }

    /// <summary>
    /// For a run within one process: waits until no other is under way, and keeps others out until it is disposed.
    /// </summary>
    /// <param name="onWait">Told what is waited for, once for each holder.</param>
    public static async Task<IAsyncDisposable> HoldAsync(
        IStore store,
        TimeProvider clock,
        Action<string> onWait,
        CancellationToken cancellation
    )
    {
        const string Waiting = "Another run holds this store. Waiting for it to end.";
        var locking = store.LockAsync(ToolLock, cancellation);
        if (await Task.WhenAny(locking, Task.Delay(Patience, clock, CancellationToken.None)) != locking)
        {
            onWait(Waiting);
        }

        var held = await locking;
        try
        {
            // Only the app can tell whether its run is alive, and it looks whenever it is asked for another.
            string? told = null;
            while (await HeldByAppAsync(store, clock.GetUtcNow(), cancellation) is { } turn)
            {
                if (told != turn.Holder)
                {
                    onWait(
                        $"{Waiting} It is the app's run {turn.Holder}, since {turn.Since:u}. If that was stopped, ask "
                            + $"the app for another run, or delete {store.Locate(Path)}"
                    );
                }

                told = turn.Holder;
                await Task.Delay(Patience, clock, cancellation);
            }

            return held;
        }
        catch
        {
            await held.DisposeAsync();
            throw;
        }
    }

    private static async Task<Turn?> HeldByAppAsync(IStore store, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var held = await store.LockAsync(RecordLock, cancellation);
        var turn = await ReadAsync(store, cancellation);
        return turn.Holder is not null && now - turn.Since <= LongestTurn ? turn : null;
    }

    /// <summary>A damaged record holds nobody up.</summary>
    private static async Task<Turn> ReadAsync(IStore store, CancellationToken cancellation)
    {
        try
        {
            return await store.ReadJsonAsync<Turn>(Path, cancellation) ?? new();
        }
        catch (JsonException)
        {
            return new();
        }
    }

    private sealed record Turn(
        string? Holder = null,
        DateTimeOffset Since = default,
        string? Next = null,
        DateTimeOffset NextAsked = default
    );
}
