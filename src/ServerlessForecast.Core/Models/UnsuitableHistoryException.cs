using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>A model cannot be estimated from a history. The message gives the reason, as a clause.</summary>
/// <param name="reason">Such as "the counts never vary".</param>
public sealed class UnsuitableHistoryException(string reason) : Exception(reason)
{
    /// <summary>Refuses a history that holds too little to estimate how one count depends on those before it.</summary>
    internal static void ThrowIfNoDynamics(CountSeries history)
    {
        var summary = history.Summary;
        var reason =
            summary.Observed < 20 ? "fewer than 20 counts were observed"
            : summary.Variance == 0 ? "the counts never vary"
            : summary.Observed - summary.Zeros < 3 ? "fewer than 3 counts are above zero"
            : null;
        if (reason is not null)
        {
            throw new UnsuitableHistoryException(reason);
        }
    }

    /// <summary>Refuses a history with decimals, for a model that counts individuals.</summary>
    internal static void ThrowIfNotWhole(CountSeries history)
    {
        if (!history.Summary.IsWhole)
        {
            throw new UnsuitableHistoryException("the counts are not whole numbers");
        }
    }
}
