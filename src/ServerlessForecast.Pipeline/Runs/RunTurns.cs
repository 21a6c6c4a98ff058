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

    /// <returns>Whether it is this requester's turn. If not, the holder will run again on its behalf.</returns>
    public static async Task<bool> EnterAsync(
        IStore store,
        string requester,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        await using var held = await store.LockAsync(Lock, cancellation);
        var turn = await store.ReadJsonAsync<Turn>(Path, cancellation);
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
        var turn = await store.ReadJsonAsync<Turn>(Path, cancellation);
        if (turn?.Holder == holder && !turn.IsWantedAgain)
        {
            await store.DeleteAsync(Path, cancellation);
        }

        return turn?.Holder == holder && turn.IsWantedAgain;
    }

    private sealed record Turn(string Holder, DateTimeOffset Since, bool IsWantedAgain);
}
