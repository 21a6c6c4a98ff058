using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A series' outages, filled by one method and summed over its gaps and periods.</summary>
/// <param name="Steps">An estimate for each missing step, in order.</param>
/// <param name="Gaps">One for each of <see cref="CountSeries.Gaps"/>.</param>
/// <param name="Periods">The missing part of each of <see cref="CalendarPeriod.Of"/>.</param>
/// <param name="Imputations">For each missing step, the draws that were asked for.</param>
internal sealed record FilledSeries(
    string? FallbackReason,
    IReadOnlyList<Estimate> Steps,
    IReadOnlyList<Estimate> Gaps,
    IReadOnlyList<Estimate> Periods,
    IReadOnlyList<double[]> Imputations
)
{
    /// <summary>With this many, chance moves each end of an interval by about a tenth of a standard error.</summary>
    public const int Draws = 400;

    /// <param name="series">Has at least one observed count.</param>
    public static FilledSeries Of(CountSeries series, FillMethod method, int yearStart, int imputations)
    {
        var (fills, fallback) = series.Summary.Observed == series.Length ? ([], null) : method.Fill(series, Draws);
        var gaps = new StretchSums([.. series.Gaps()]);
        StretchSums[] periods =
        [
            .. CalendarPeriod
                .Of(series, yearStart)
                .Select(kind => new StretchSums([.. kind.Select(period => period.Steps)])),
        ];
        var (steps, kept) = (new List<Estimate>(), new List<double[]>());
        foreach (var fill in fills)
        {
            steps.Add(Estimate.Of(fill.Mean, fill.Draws));
            kept.Add(fill.Draws[..imputations]);
            gaps.Add(fill);
            Array.ForEach(periods, sums => sums.Add(fill));
        }

        return new FilledSeries(fallback, steps, gaps.Finish(), [.. periods.SelectMany(sums => sums.Finish())], kept);
    }
}
