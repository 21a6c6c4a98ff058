using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>Finds the <see cref="UnseenTimes"/> of a series' outages.</summary>
internal sealed class BlindSpots
{
    private readonly CountSeries series;
    private readonly HashSet<int> months = [];
    private readonly HashSet<IsoDayOfWeek> weekdays = [];
    private readonly HashSet<int> hours = [];

    public BlindSpots(CountSeries series)
    {
        this.series = series;
        for (var step = 0; step < series.Length; step++)
        {
            if (!double.IsNaN(series.Schedule.Counts[step]) && series.Grid.LocalAt(step) is var time)
            {
                _ = (months.Add(time.Month), weekdays.Add(time.DayOfWeek), hours.Add(time.Hour));
            }
        }
    }

    public UnseenTimes In(Stretch stretch)
    {
        var missing = stretch
            .Steps()
            .Where(step => series.StateAt(step) == StepState.Outage)
            .Select(series.Grid.LocalAt)
            .ToList();
        var unseen = new UnseenTimes(
            [.. missing.Select(time => time.Month).Except(months)],
            series.Grid.Interval.HasWeeklySeason
                ? [.. missing.Select(time => time.DayOfWeek).Except(weekdays).Order()]
                : [],
            [.. missing.Select(time => time.Hour).Except(hours).Order()]
        );
        return unseen is { Months: [], Weekdays: [], Hours: [] } ? UnseenTimes.None : unseen;
    }
}
