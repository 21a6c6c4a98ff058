using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>A model cannot be estimated from a history. The message gives the reason, as a clause.</summary>
/// <param name="reason">Such as "the counts never vary".</param>
public sealed class UnsuitableHistoryException(string reason) : Exception(reason)
{
    /// <summary>Why a history holds too little to estimate how its counts change, or null if it holds enough.</summary>
    internal static string? WhyNoDynamics(CountSeries history) =>
        history.Summary switch
        {
            { Observed: < 20 } => "fewer than 20 counts were observed",
            { Variance: 0 } => "the counts never vary",
            var summary when summary.Observed - summary.Zeros < 3 => "fewer than 3 counts are above zero",
            _ => null,
        };

    internal static void ThrowIfNoDynamics(CountSeries history)
    {
        if (WhyNoDynamics(history) is { } reason)
        {
            throw new UnsuitableHistoryException(reason);
        }
    }

    /// <summary>Refuses a history of zeros with an event or two, which shows a rate and nothing more.</summary>
    internal static void ThrowIfTooSparse(CountSeries history)
    {
        if (history.Summary.Zeros > 0 && history.Summary.Observed - history.Summary.Zeros < 3)
        {
            ThrowIfNoDynamics(history);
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
