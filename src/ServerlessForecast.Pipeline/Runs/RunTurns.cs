using System.Text.Json;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Lets one run go at a time. All requests that arrive meanwhile are answered by one more run after it, so many
/// files make few runs and the last run sees them all.
/// </summary>
public static class RunTurns
{
    private const string Lock = "run-turn";
    private const string Path = "work/run-turn.json";

    /// <summary>
    /// A holder that was terminated never leaves, so its turn lapses: in time for the next nightly run.
    /// </summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromHours(12);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <returns>Whether it is this requester's turn. If not, the holder will run again on its behalf.</returns>
    public static async Task<bool> EnterAsync(
        IStore store,
        string requester,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        await using var held = await store.LockAsync(Lock, cancellation);
        var turn = await ReadAsync(store, cancellation);
        var isOurs = turn is null || turn.Holder == requester || now - turn.Since > LongestTurn;
        await store.WriteJsonAsync(
            Path,
            isOurs ? new Turn(requester, now, false) : turn! with { IsWantedAgain = true },
            cancellation
        );
        return isOurs;
    }

    /// <returns>
    /// Whether the holder must enter and run again. It then keeps its turn, so a repeated call says the same.
    /// </returns>
    public static async Task<bool> LeaveAsync(IStore store, string holder, CancellationToken cancellation)
    {
        await using var held = await store.LockAsync(Lock, cancellation);
        var turn = await ReadAsync(store, cancellation);
        if (turn?.Holder == holder && !turn.IsWantedAgain)
        {
            await store.DeleteAsync(Path, cancellation);
        }

        return turn?.Holder == holder && turn.IsWantedAgain;
    }

    /// <summary>
    /// For a run within one process: waits until no other is under way, and keeps others out until it is disposed. It
    /// holds the lock that a turn is taken under, so it ends with its process and leaves nothing to lapse.
    /// </summary>
    /// <param name="onWait">Called once, if there is a wait.</param>
    public static async Task<IAsyncDisposable> HoldAsync(
        IStore store,
        TimeProvider clock,
        Action onWait,
        CancellationToken cancellation
    )
    {
        async Task<IAsyncDisposable> WaitAsync()
        {
            while (true)
            {
                var held = await store.LockAsync(Lock, cancellation);
                var isFree = false;
                try
                {
                    isFree =
                        await ReadAsync(store, cancellation) is not { } turn
                        || clock.GetUtcNow() - turn.Since > LongestTurn;
                }
                finally
                {
                    await (isFree ? ValueTask.CompletedTask : held.DisposeAsync());
                }

                if (isFree)
                {
                    return held;
                }

                await Task.Delay(Patience, clock, cancellation);
            }
        }

        var waiting = WaitAsync();
        if (await Task.WhenAny(waiting, Task.Delay(Patience, clock, CancellationToken.None)) != waiting)
        {
            onWait();
        }

        return await waiting;
    }

    /// <summary>A damaged record holds nobody up.</summary>
    private static async Task<Turn?> ReadAsync(IStore store, CancellationToken cancellation)
    {
        try
        {
            return await store.ReadJsonAsync<Turn>(Path, cancellation);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Turn(string Holder, DateTimeOffset Since, bool IsWantedAgain);
}
