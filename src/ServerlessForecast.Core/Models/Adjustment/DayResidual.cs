using MathNet.Numerics.Statistics;
using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>How far one day lay from the weeks around it.</summary>
/// <param name="Log">The log of its volume over what its weekday had then.</param>
/// <param name="Variance">That of such a log on an ordinary day.</param>
/// <param name="LogWeekday">The log of its weekday's factor.</param>
/// <param name="Weight">Less for an older day, since customs change.</param>
internal sealed record DayResidual(LocalDate Date, double Log, double Variance, double LogWeekday, double Weight)
{
    /// <summary>The days on each side whose median is the usual level. It keeps the edge of a shift.</summary>
    private const int Reach = 14;

    // In days. Beyond three half-lives a year adds little but cost.
    private const int HalfLife = 4 * 365;
    private const int MostDays = 3 * HalfLife;

    /// <summary>Half an event, so that a day of zero has a logarithm.</summary>
    private const double ContinuityCorrection = 0.5;

    /// <summary>Leaves out the days around which the site was mostly empty.</summary>
    public static DayResidual[] Of(Volumes volumes, HolidayCalendar holidays)
    {
        var residuals = new List<DayResidual>();
        bool IsHoliday(int day) => !holidays.IsEmpty && holidays.On(volumes.First.PlusDays(day)) is not null;
        double[] ordinary =
        [
            .. volumes.Values.Select((value, day) => IsHoliday(day) ? double.NaN : value / volumes.SeasonOn(day)),
        ];
        for (var day = Math.Max(0, volumes.Length - MostDays); day < volumes.Length; day++)
        {
            if (!double.IsNaN(volumes.Values[day]) && MedianAround(ordinary, day) is > 0 and var level)
            {
                var usual = level * volumes.SeasonOn(day);
                residuals.Add(
                    new DayResidual(
                        volumes.First.PlusDays(day),
                        Math.Log((volumes.Values[day] + ContinuityCorrection) / (usual + ContinuityCorrection)),
                        1 / (usual + ContinuityCorrection),
                        Math.Log(volumes.SeasonOn(day)),
                        Math.Pow(0.5, (double)(volumes.Length - day) / HalfLife)
                    )
                );
            }
        }

        // Three quarters of a normal variable lie within 1.15 deviations.
        var deviation = residuals.Select(each => Math.Abs(each.Log)).Quantile(0.75) / 1.15;
        return [.. residuals.Select(each => each with { Variance = Math.Max(each.Variance, deviation * deviation) })];
    }

    /// <summary>NaN if too few days were counted.</summary>
    private static double MedianAround(double[] values, int day)
    {
        Span<double> around = stackalloc double[(2 * Reach) + 1];
        var size = 0;
        foreach (var value in values.AsSpan(Math.Max(0, day - Reach)..Math.Min(values.Length, day + Reach + 1)))
        {
            around[size] = value;
            size += double.IsNaN(value) ? 0 : 1;
        }

        around[..size].Sort();
        return size > Reach / 2 ? around[size / 2] : double.NaN;
    }
}
