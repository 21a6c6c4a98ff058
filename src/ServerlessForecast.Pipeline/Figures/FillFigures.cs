using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>What the report shows of a site's counts and fills.</summary>
/// <param name="Grid">The finest, which the states, the flags and the scores refer to.</param>
/// <param name="States">How many steps are in each.</param>
/// <param name="Outages">How many had anything to fill.</param>
/// <param name="Totals">Those of its months and years.</param>
internal sealed record FillFigures(
    TimeGrid Grid,
    Dictionary<StepState, int> States,
    IReadOnlyList<Recurrence> Recurrences,
    int Outages,
    IReadOnlyList<TotalRow> Totals,
    IReadOnlyList<Flag> Flags,
    IReadOnlyList<FillScore> Scores,
    YearFigure Year,
    PatternFigure? Pattern
)
{
    public const string Entry = "fill-figures.json";

    /// <param name="finest">The counts as they were filled.</param>
    /// <param name="series">The counts on the grid of the results.</param>
    public static FillFigures Of(
        CountSeries finest,
        CountSeries series,
        FilledSeries filled,
        IEnumerable<TotalRow> totals,
        IReadOnlyList<Flag> flags,
        IReadOnlyList<FillScore> scores
    ) =>
        new(
            finest.Grid,
            Enumerable.Range(0, finest.Length).CountBy(finest.StateAt).ToDictionary(),
            finest.Recurrences,
            filled.Gaps.Count(gap => gap.Total?.Mean != 0),
            [.. totals.Where(total => total.Period != PeriodKind.Day)],
            flags,
            scores,
            YearFigure.Of(finest, filled, flags),
            PatternFigure.Of(series)
        );
}
