using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>A day's volume, scaled up from the steps that were observed.</summary>
/// <param name="Share">The part of a usual day's volume that those steps hold.</param>
internal sealed record DayVolume(LocalDate Date, HolidayDay? Holiday, double Volume, double Share);

/// <summary>How a day's volume is shared among its steps, for each weekday and for holidays.</summary>
internal sealed class DayProfile
{
    /// <summary>The seven weekdays, and holidays.</summary>
    private const int Kinds = 8;

    /// <summary>A day of which less was observed says too little about its volume.</summary>
    private const double LeastShare = 0.4;

    /// <summary>The weight, in counts for each step of the day, of the broader profile that one is shrunk to.</summary>
    private const double PriorCounts = 2;

    private readonly int perDay;
    private readonly double[][] shares;

    /// <summary>Each profile is shrunk to that of working days or days off, and those to that of all days.</summary>
    public DayProfile(CountSeries history)
    {
        perDay = history.Grid.Interval.Season / 7;
        var (sums, seen) = (new double[Kinds, perDay], new int[Kinds, perDay]);
        var calendar = history.Calendar.Span;
        for (var t = 0; t < history.Length; t++)
        {
            if (history[t] is { } count)
            {
                sums[KindOf(calendar[t]), calendar[t].Position % perDay] += count;
                seen[KindOf(calendar[t]), calendar[t].Position % perDay]++;
            }
        }

        double[] Shares(int[] kinds, double[] prior, double weight)
        {
            var (counted, days) = (new double[perDay], new double[perDay]);
            for (var step = 0; step < perDay; step++)
            {
                counted[step] = kinds.Sum(kind => sums[kind, step]);
                days[step] = kinds.Sum(kind => seen[kind, step]);
            }

            if (counted.Sum() == 0)
            {
                return prior;
            }

            var volume = counted.Sum() / days.Zip(prior, (number, share) => number * share).Sum();
            double[] means =
            [
                .. prior.Select((share, i) => (counted[i] + (weight * share)) / ((days[i] * volume) + weight)),
            ];
            var total = means.Sum();
            return [.. means.Select(mean => mean / total)];
        }

        var all = Shares([.. Enumerable.Range(0, Kinds)], [.. Enumerable.Repeat(1.0 / perDay, perDay)], 1);
        var pull = PriorCounts * perDay;
        var (working, off) = (Shares([0, 1, 2, 3, 4], all, pull), Shares([5, 6, 7], all, pull));
        shares = [.. Enumerable.Range(0, Kinds).Select(kind => Shares([kind], kind < 5 ? working : off, pull))];
    }

    public double ShareOf(CalendarStep step) => shares[KindOf(step)][step.Position % perDay];

    /// <summary>The days of which enough was observed.</summary>
    public DayVolume[] Volumes(CountSeries series)
    {
        DayVolume Sum(LocalDay day)
        {
            var (total, share) = (0.0, 0.0);
            var calendar = series.Calendar.Span;
            for (var t = day.Steps.Start; t < day.Steps.End; t++)
            {
                if (series[t] is { } count)
                {
                    total += count;
                    share += ShareOf(calendar[t]);
                }
            }

            return new DayVolume(day.Date, series.Holidays.On(day.Date), total / share, share);
        }

        return [.. LocalDay.Of(series).Select(Sum).Where(day => day.Share >= LeastShare)];
    }

    private int KindOf(CalendarStep step) => step.IsHoliday ? Kinds - 1 : step.Position / perDay;
}
