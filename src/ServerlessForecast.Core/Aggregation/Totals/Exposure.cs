using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>
/// How much of a total's error arises on one date. Two sites' errors go together only as far as they are exposed on the
/// same dates.
/// </summary>
/// <param name="Date">The number of the local date.</param>
/// <param name="Loading">Its square is the variance that arises then, and that other sites can share.</param>
internal readonly record struct Exposure(int Date, float Loading)
{
    /// <summary>Over this many days on either side, what was missed is weighed against counting noise.</summary>
    private const int Reach = 14;

    /// <summary>Allots a total's variance to its days by their covariance with it, which is Euler's rule.</summary>
    /// <param name="days">Those that hold a fill.</param>
    /// <param name="draws">The total on each joint draw.</param>
    public static Exposure[] Of(FilledDay[] days, double[] draws, double unit)
    {
        var shares = Array.ConvertAll(days, day => Math.Max(0, ArrayStatistics.Covariance(day.Sum.Draws, draws)));
        var scale = shares.Sum() > 0 ? ArrayStatistics.Variance(draws) / shares.Sum() : 0;
        double Events(FilledDay day) =>
            days.Sum(near => Math.Abs(near.Dates.Start - day.Dates.Start) <= Reach ? near.Missed : 0) / unit;
        return
        [
            .. from each in days.Zip(shares)
            let loading = Equicorrelation.Loading(scale * each.Second / each.First.Dates.Length, Events(each.First))
            from date in each.First.Dates.Steps()
            select new Exposure(date, (float)loading),
        ];
    }
}
