using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>The time that a forecast covers.</summary>
/// <param name="Grid">Its step 0 is the first that is forecast.</param>
/// <param name="Length">The number of steps.</param>
public sealed record ForecastWindow(TimeGrid Grid, int Length)
{
    private Instant Start => Grid.InstantAt(0);

    /// <summary>
    /// The window in which to add some sites' forecasts up: the one that uses the most of them, counting each site that
    /// covers it by the share of its steps that lie in it. So a site that is a few hours behind the others shortens the
    /// window, and one that is days behind many others is left out.
    /// </summary>
    /// <exception cref="ArgumentException">There is no window.</exception>
    public static ForecastWindow Common(IEnumerable<ForecastWindow> sites)
    {
        var kinds = sites.CountBy(window => window).OrderByDescending(kind => kind.Value).ToList();
        IEnumerable<(ForecastWindow Window, double Use)> EndsOf(ForecastWindow first)
        {
            var reaches =
                from kind in kinds
                let offset = kind.Key.StepOf(first)
                where offset >= 0 && offset < kind.Key.Length
                orderby kind.Key.Length - offset descending
                select (Length: kind.Key.Length - offset.Value, UsePerStep: (double)kind.Value / kind.Key.Length);
            var usePerStep = 0.0;
            return reaches.Select(reach =>
                (first with { Length = reach.Length }, reach.Length * (usePerStep += reach.UsePerStep))
            );
        }

        return kinds.Count == 0
            ? throw new ArgumentException("Give at least one window.", nameof(sites))
            : kinds
                .SelectMany(kind => EndsOf(kind.Key))
                .MaxBy(each => (Math.Round(each.Use, 9), each.Window.Start))
                .Window;
    }

    /// <summary>Its steps that make up another window; null if it lacks some, or lies on another grid.</summary>
    public Stretch? StepsOf(ForecastWindow other) =>
        StepOf(other) is >= 0 and var first && first + other.Length <= Length
            ? new Stretch(first, first + other.Length)
            : null;

    /// <summary>Its days, if they are no shorter than a step, and then the whole.</summary>
    internal (ForecastPeriod Period, Stretch Steps)[] Periods() =>
        [
            .. Stretch
                .Split(Grid.Interval.HasWeeklySeason ? Length : 0, step => Grid.LocalAt(step).Date)
                .Select(day => (ForecastPeriod.Day, day)),
            (ForecastPeriod.Horizon, new Stretch(0, Length)),
        ];

    /// <summary>Across zones, steps within a day are matched by their instant, and longer ones by their date.</summary>
    internal int? StepOf(ForecastWindow other) =>
        Grid.Interval != other.Grid.Interval
            ? null
            : Grid.StepAt(
                Grid.Interval.IsSubDaily ? other.Start : Grid.Zone.AtLeniently(other.Grid.LocalAt(0)).ToInstant()
            );
}
