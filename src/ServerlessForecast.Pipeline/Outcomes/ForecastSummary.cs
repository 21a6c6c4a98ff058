using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>The totals of a site's or a group's forecast that are shown first.</summary>
/// <param name="Days">Those of the coming week.</param>
/// <param name="Span">How long the whole is, such as "week" or "13 weeks".</param>
public sealed record ForecastSummary(ForecastTotalRow Whole, IReadOnlyList<ForecastTotalRow> Days, string Span)
{
    /// <summary>Such as "week from 1 Jan 2026".</summary>
    public string Period => $"{Span} from {Wording.Format(Whole.Start.LocalDate, "d MMM yyyy")}";

    internal static ForecastSummary Of(GridInterval interval, IReadOnlyList<ForecastTotalRow> totals)
    {
        var (whole, days) = (totals[^1], totals.Where(total => total.Period == ForecastPeriod.Day).ToList());
        return new(
            whole,
            [.. days.Take(days is [{ IsComplete: false }, ..] ? 8 : 7)],
            Wording.Step(interval, whole.Steps)
        );
    }
}
