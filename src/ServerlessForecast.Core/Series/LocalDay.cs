using NodaTime;

namespace ServerlessForecast.Core.Series;

/// <summary>A date and those of its steps that a series holds.</summary>
internal readonly record struct LocalDay(LocalDate Date, Stretch Steps)
{
    /// <summary>The days of a series whose steps are no longer than a day. The first and last may be partial.</summary>
    public static LocalDay[] Of(CountSeries series) =>
        Array.ConvertAll(series.Days(), steps => new LocalDay(series.Grid.LocalAt(steps.Start).Date, steps));
}
