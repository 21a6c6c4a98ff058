using System.Globalization;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>The months and hours that a site was never observed in, where a fill rests on assumption.</summary>
internal sealed class BlindSpots
{
    private readonly CountSeries series;
    private readonly (int Month, int Hour)[] times;
    private readonly HashSet<int> months;
    private readonly HashSet<int> hours;

    public BlindSpots(CountSeries series)
    {
        this.series = series;
        times =
        [
            .. Enumerable.Range(0, series.Length).Select(series.Grid.LocalAt).Select(time => (time.Month, time.Hour)),
        ];
        var seen = times.Where((_, step) => series[step] is not null).ToList();
        (months, hours) = ([.. seen.Select(time => time.Month)], [.. seen.Select(time => time.Hour)]);
    }

    /// <summary>A warning about the fills in a stretch, or null.</summary>
    public string? In(Stretch stretch)
    {
        var missing = stretch.Steps().Where(step => series[step] is null).Select(step => times[step]).ToList();
        string[] unseen =
        [
            .. missing
                .Select(time => time.Month)
                .Except(months)
                .Select(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName),
            .. missing.Select(time => time.Hour).Except(hours).Order().Select(hour => $"{hour:00}:00"),
        ];
        return unseen.Length == 0 ? null : $"Never observed at this site: {string.Join(", ", unseen)}.";
    }
}
