using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>A site's counts against its usual shape, as logarithms that add up, each on a shorter time scale.</summary>
/// <param name="Weeks">The level over a week or so.</param>
/// <param name="Day">How the day differed from that.</param>
/// <param name="Hours">How the hours around each step differed from the day.</param>
/// <param name="Step">How the step itself differed from those.</param>
/// <param name="Presence">The share of each step's day that was observed, of what a good day has.</param>
internal sealed record ResidualScales(double[] Weeks, double[] Day, double[] Hours, double[] Step, double[] Presence)
{
    public static ResidualScales Of(Tally[] tallies, IReadOnlyList<Stretch> days)
    {
        var perDay = (double)tallies.Length / days.Count;
        var weeks = Smoothing.Ratios(tallies, 3 * perDay, Smoothing.Ratios(tallies, 28 * perDay, null, 1), 10);
        var (daily, presence) = (new double[tallies.Length], new double[tallies.Length]);
        foreach (var day in days)
        {
            var own = tallies[day.Start..day.End];
            daily.AsSpan(day.Start, day.Length).Fill(Tally.Sum(own).Ratio(weeks[day.Start + (day.Length / 2)], 4));
            presence.AsSpan(day.Start, day.Length).Fill(own.Average(tally => tally.Expected > 0 ? 1.0 : 0));
        }

        // A camera that sees only by day is fully present with half the steps.
        var full = Math.Max(
            1 / perDay,
            days.Select(day => presence[day.Start]).Where(share => share > 0).DefaultIfEmpty().Quantile(0.75)
        );
        presence = Array.ConvertAll(presence, share => Math.Min(1, share / full));
        var hours = perDay > 1 ? Smoothing.Ratios(tallies, perDay / 12, daily, 6) : daily;
        return new ResidualScales(
            Array.ConvertAll(weeks, Math.Log),
            [.. daily.Zip(weeks, (a, b) => Math.Log(a / b))],
            [.. hours.Zip(daily, (a, b) => Math.Log(a / b))],
            [.. hours.Select((around, t) => perDay > 1 ? Math.Log(tallies[t].Ratio(around, 4) / around) : 0)],
            presence
        );
    }
}
