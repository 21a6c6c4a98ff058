using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>
/// A multiscale decomposition of a site's residuals: log ratios of its counts to its usual shape, which add up, each on
/// a shorter time scale.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
/// <param name="Weeks">The level over a week or so.</param>
/// <param name="Day">How the day differed from that.</param>
/// <param name="Hours">How the hours around each step differed from the day.</param>
/// <param name="Step">How the step itself differed from those.</param>
/// <param name="Presence">The share of each step's day that was observed, of what a good day has.</param>
internal sealed record ResidualScales(double[] Weeks, double[] Day, double[] Hours, double[] Step, double[] Presence)
{
    // Half-lives, far enough apart for each scale to leave the next its own variation. The last is two hours.
    private const double SeasonHalfLifeDays = 28;
    private const double WeeksHalfLifeDays = 3;
    private const double HoursHalfLivesPerDay = 12;

    // In events: the shrinkage of each scale towards the next slower, so that counting noise is not taken for it.
    private const double WeeksStrength = 10;
    private const double DayStrength = 4;
    private const double HoursStrength = 6;
    private const double StepStrength = 4;

    /// <summary>A good day is one of the better observed, but not the one best.</summary>
    private const double GoodDayQuantile = 0.75;

    public static ResidualScales Of(Tally[] tallies, IReadOnlyList<Stretch> days)
    {
        var perDay = (double)tallies.Length / days.Count;
        var weeks = Smoothing.Ratios(
            tallies,
            WeeksHalfLifeDays * perDay,
            Smoothing.Ratios(tallies, SeasonHalfLifeDays * perDay, null, 1),
            WeeksStrength
        );
        var (daily, presence) = (new double[tallies.Length], new double[tallies.Length]);
        foreach (var day in days)
        {
            var (sum, seen) = (default(Tally), 0.0);
            foreach (var tally in tallies.AsSpan(day.Start, day.Length))
            {
                (sum, seen) = (sum + tally, seen + (tally.Expected > 0 ? 1 : 0));
            }

            daily.AsSpan(day.Start, day.Length).Fill(sum.Ratio(weeks[day.Start + (day.Length / 2)], DayStrength));
            presence.AsSpan(day.Start, day.Length).Fill(seen / day.Length);
        }

        // A camera that sees only by day is fully present with half the steps.
        var full = Math.Max(
            1 / perDay,
            days.Select(day => presence[day.Start]).Where(share => share > 0).DefaultIfEmpty().Quantile(GoodDayQuantile)
        );
        var hours = perDay > 1 ? Smoothing.Ratios(tallies, perDay / HoursHalfLivesPerDay, daily, HoursStrength) : daily;
        var (byDay, byHours, byStep) = (new double[daily.Length], new double[daily.Length], new double[daily.Length]);
        for (var t = 0; t < tallies.Length; t++)
        {
            (byDay[t], byHours[t]) = (daily[t] / weeks[t], hours[t] / daily[t]);
            byStep[t] = perDay > 1 ? tallies[t].Ratio(hours[t], StepStrength) / hours[t] : 1;
            presence[t] = Math.Min(1, presence[t] / full);
        }

        foreach (var ratios in new[] { weeks, byDay, byHours, byStep })
        {
            TensorPrimitives.Log(ratios, ratios);
        }

        return new ResidualScales(weeks, byDay, byHours, byStep, presence);
    }
}
