using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Profiles;

/// <summary>The time scales of <see cref="SeasonalNb"/> on one grid, in steps.</summary>
/// <param name="Cycle">The steps of one run of the profile: a day, or a year on grids of weeks or months.</param>
/// <param name="ProfileMemory">The half-life of the seasonal profile.</param>
/// <param name="LevelMemory">The half-life of the level.</param>
/// <param name="OtherMemories">Half-lives of further levels, whose weights each site learns for itself.</param>
/// <param name="BandEnds">
/// The longest lead of each band of lead times. The last band also serves beyond its end.
/// </param>
internal sealed record SeasonalScales(
    bool IsYearly,
    int Cycle,
    double ProfileMemory,
    double LevelMemory,
    double[] OtherMemories,
    int[] BandEnds
)
{
    public static SeasonalScales For(GridInterval interval)
    {
        const double Hour = 1.0 / 24;
        var day = interval.StepsPerDay;
        double[] Memories(params double[] days) => [.. days.Select(each => each * day).Where(steps => steps >= 0.5)];
        int[] Ends(params double[] days) =>
            [.. days.Select(each => Math.Max(1, (int)Math.Round(each * day))).Prepend(1).Distinct()];
        if (interval.IsSubDaily)
        {
            return new(
                false,
                interval.ShortSeason,
                84 * day,
                7 * day,
                Memories(Hour, 4 * Hour, 0.75, 4, 56),
                Ends(Hour, 3 * Hour, 8 * Hour, 1, 3, 7, 28)
            );
        }

        return interval.HasWeeklySeason
            ? new(false, 1, 84, 14, Memories(0.75, 4, 56, 224), Ends(3, 7, 28, 91, 365))
            : new(true, interval.Season, 8 * 365 * day, 183 * day, Memories(7, 23, 61, 730), Ends(30, 91, 183, 365));
    }
}
