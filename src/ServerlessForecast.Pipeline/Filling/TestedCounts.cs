using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// A site's finest counts as far as its folds go. With fixed cutoffs they stay as they are for most nights, and so does
/// the work that rests on them alone: the trial of fills, and the choice of donors.
/// </summary>
/// <param name="Key">Stands for them in a path.</param>
internal sealed record TestedCounts(CountSeries Series, string Key)
{
    /// <param name="series">The counts on the grid of the results.</param>
    public static TestedCounts Of(SiteWork site, CountSeries finest, CountSeries series)
    {
        var end = series.Grid.InstantAt(site.Plan.Settings.SchemeFor(series.Grid.Interval).TestedLength(series));
        var length = Math.Min(finest.Length, finest.Grid.FirstStepFrom(end));
        return new TestedCounts(length == finest.Length ? finest : finest.Take(length), site.DigestOf(finest, length));
    }
}
