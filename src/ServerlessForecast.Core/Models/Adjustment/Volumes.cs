using MathNet.Numerics.Statistics;
using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>The volume of each day of a history. On a grid of weeks or months, each step stands for a day.</summary>
/// <param name="First">The date of day 0.</param>
/// <param name="Values">NaN where too little of the day was counted.</param>
/// <param name="Season">The usual factor of each day's weekday, or of its place in the year.</param>
internal sealed record Volumes(LocalDate First, double[] Values, double[] Season)
{
    /// <summary>A median over fewer weeks would take a lone event for part of the week.</summary>
    private const int LeastWeeks = 3;

    public int Length => Values.Length;

    public static Volumes Of(CountSeries history)
    {
        var (interval, first) = (history.Grid.Interval, history.Grid.LocalAt(0).Date);
        var values = history.Values.ToArray();
        if (interval.IsSubDaily)
        {
            // A day that is still going on is left out, since a forecast of its last hours should follow it.
            values = new double[Period.DaysBetween(first, history.Grid.LocalAt(history.Length).Date)];
            Array.Fill(values, double.NaN);
            foreach (var day in new DayProfile(history).Volumes(history))
            {
                if (Period.DaysBetween(first, day.Date) is var index && index < values.Length)
                {
                    values[index] = day.Volume;
                }
            }
        }

        return new Volumes(
            first,
            values,
            interval.HasWeeklySeason
                ? SeasonalFactors(values, 7, LeastWeeks)
                : SeasonalFactors(values, interval.Season, 1)
        );
    }

    public double SeasonOn(int day) => Season[day % Season.Length];

    /// <summary>The median ratio to a centred moving average, at each place in a cycle that starts on day 0.</summary>
    private static double[] SeasonalFactors(double[] values, int cycle, int leastRatios)
    {
        var ratios = Enumerable.Range(0, cycle).Select(_ => new List<double>()).ToArray();

        // The last half cycle is left out, so that a change there is not taken for the season.
        for (var day = 0; day < values.Length - (cycle / 2) && 2 * values.Length >= 3 * cycle; day++)
        {
            var (sum, seen) = (0.0, 0);
            foreach (var value in values.AsSpan(Math.Clamp(day - (cycle / 2), 0, values.Length - cycle), cycle))
            {
                (sum, seen) = double.IsNaN(value) ? (sum, seen) : (sum + value, seen + 1);
            }

            if (sum > 0 && !double.IsNaN(values[day]))
            {
                ratios[day % cycle].Add((values[day] + 1) / ((sum / seen) + 1));
            }
        }

        var factors = Array.ConvertAll(ratios, each => each.Count < leastRatios ? 1 : each.Median());
        var mean = factors.Average();
        return Array.ConvertAll(factors, factor => factor / mean);
    }
}
