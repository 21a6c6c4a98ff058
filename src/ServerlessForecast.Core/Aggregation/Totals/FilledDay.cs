using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>The shortest period of a site that has a total: a day or, on a longer grid, a month or a year.</summary>
/// <param name="Dates">The numbers of its local dates.</param>
internal readonly record struct FilledDay(Stretch Dates, StretchTotal Sum)
{
    public bool IsUncertain => Sum.Total is { StandardError: > 0 };

    /// <summary>The expected sum of what was missed.</summary>
    public double Missed => Sum.Total?.Mean - Sum.Counted ?? 0;

    /// <summary>The number of the week in which it starts.</summary>
    public int Week => Dates.Start / 7;

    public static FilledDay[] Of(FilledSeries filled) =>
        [
            .. from each in filled.Sums
            where each.Period.Kind == filled.Sums[0].Period.Kind
            select new FilledDay(
                new(each.Period.Start.ToDateOnly().DayNumber, each.Period.Next.Start.ToDateOnly().DayNumber),
                each.Sum
            ),
        ];
}
