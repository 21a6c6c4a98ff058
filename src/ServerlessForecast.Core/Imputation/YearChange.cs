using NodaTime;

namespace ServerlessForecast.Core.Imputation;

/// <summary>How a year differs from the one before, over the dates that both have.</summary>
/// <param name="First">The first local date that is compared, in the later year.</param>
/// <param name="Last">The last.</param>
/// <param name="Current">The expected total of those dates.</param>
/// <param name="Previous">That of the same dates a year earlier.</param>
/// <param name="Share">
/// The one over the other, less 1. Its interval is the doubt about the outages of both years, and says nothing of
/// whether a change will last.
/// </param>
public sealed record YearChange(LocalDate First, LocalDate Last, double Current, double Previous, Estimate Share)
{
    /// <summary>Whether it compares two whole years, and so their published totals.</summary>
    public bool IsWhole { get; init; }

    /// <returns>Null if the earlier total may be zero.</returns>
    internal static YearChange? Of(
        (LocalDate First, LocalDate Last) dates,
        TotalDraws current,
        TotalDraws previous,
        bool isWhole
    )
    {
        if (!(previous.Mean > 0 && previous.Values.Min() > 0))
        {
            return null;
        }

        double[] draws = [.. current.Values.Zip(previous.Values, (now, then) => (now / then) - 1)];
        var share = Estimate.Of((current.Mean / previous.Mean) - 1, draws);
        return new(
            dates.First,
            dates.Last,
            current.Mean,
            previous.Mean,
            draws.Min() < draws.Max() ? share : share with { StandardError = 0 }
        )
        {
            IsWhole = isWhole,
        };
    }
}
