using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Profiles;

/// <summary>The time scales of <see cref="SeasonalNb"/> on one grid, in steps.</summary>
/// <param name="Cycle">The steps of one run of the profile: a day, or a year on grids of weeks or months.</param>
/// <param name="ProfileHalfLife">How soon the seasonal profile forgets.</param>
/// <param name="LevelHalfLife">How soon the level does.</param>
/// <param name="OtherHalfLives">Those of further levels, whose weights each site learns for itself.</param>
/// <param name="BandEnds">
/// The longest lead of each band of lead times. The last band also serves beyond its end.
/// </param>
internal sealed record SeasonalScales(
    bool IsYearly,
    int Cycle,
    double ProfileHalfLife,
    double LevelHalfLife,
    double[] OtherHalfLives,
    int[] BandEnds
)
{
    // Half-lives in days. A weekly profile needs a dozen counts of each slot, and a yearly one several years.
    private const double ProfileDays = 84;
    private const double YearlyProfileDays = 8 * 365;

    // The level's half-life is a week at least, and longer where counts are fewer.
    private const double SubDailyLevelDays = 7;
    private const double DailyLevelDays = 14;
    private const double YearlyLevelDays = 183;

    public static SeasonalScales For(GridInterval interval)
    {
        const double Hour = 1.0 / 24;
        var day = interval.StepsPerDay;
        double[] HalfLives(params double[] days) => [.. days.Select(each => each * day).Where(steps => steps >= 0.5)];
        int[] Ends(params double[] days) =>
            [.. days.Select(each => Math.Max(1, (int)Math.Round(each * day))).Prepend(1).Distinct()];
        // The other levels and the bands are spaced about evenly on a log scale, so that each site can choose.
        if (interval.IsSubDaily)
        {
            return new(
                false,
                interval.ShortSeason,
                ProfileDays * day,
                SubDailyLevelDays * day,
                HalfLives(Hour, 4 * Hour, 0.75, 4, 56),
                Ends(Hour, 3 * Hour, 8 * Hour, 1, 3, 7, 28)
            );
        }

        return interval.HasWeeklySeason
            ? new(false, 1, ProfileDays, DailyLevelDays, HalfLives(0.75, 4, 56, 224), Ends(3, 7, 28, 91, 365))
            : new(
                true,
                interval.Season,
                YearlyProfileDays * day,
                YearlyLevelDays * day,
                HalfLives(7, 23, 61, 730),
                Ends(30, 91, 183, 365)
            );
    }
}
