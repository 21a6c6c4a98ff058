using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>The steps, around one step, that a covariate is averaged over.</summary>
internal enum Window
{
    Step,

    /// <summary>People see the rain coming, and many stations stamp an hour's rain at its end.</summary>
    NextHour,
    LastThreeHours,
    LastTwelveHours,
    Day,
    DayBefore,
}

/// <summary>
/// A covariate's average over a window. Rain keeps people away after it has stopped, and wind for the whole day.
/// </summary>
/// <param name="Covariate">Its place among the series' covariates.</param>
/// <param name="IsDaily">Whether it stays the same all day.</param>
internal sealed record Feature(int Covariate, Window Window, bool IsDaily)
{
    /// <summary>Those that differ, for one of some values' covariates.</summary>
    public static IEnumerable<Feature> Of(int covariate, CovariateValues values)
    {
        var isDaily = values.IsDaily(covariate);
        Window[] windows =
            !values.Interval.HasWeeklySeason ? [Window.Step]
            : isDaily ? [Window.Step, Window.DayBefore]
            : [Window.Step, Window.NextHour, Window.LastThreeHours, Window.LastTwelveHours, Window.Day];
        return windows.Select(window => new Feature(covariate, window, isDaily || window == Window.Day));
    }

    /// <summary>
    /// At each step, the average of the known values in its window, or its own value if there are none. It is NaN
    /// where its own is unknown. Single precision drops the rounding noise of the sums.
    /// </summary>
    public float[] Averages(CovariateValues source)
    {
        var (values, days) = (source.Columns[Covariate], source.Days);
        var (hour, averages) = (source.Interval.StepsPerDay / 24, new float[values.Length]);
        var hours = Window switch
        {
            Window.LastThreeHours => 3,
            Window.LastTwelveHours => 12,
            _ => 1,
        };
        var (reach, from, to, sum, known) = ((int)Math.Ceiling((hours * hour) - 1e-9), 0, 0, 0.0, 0);
        for (var d = 0; d < days.Length; d++)
        {
            for (var t = days[d].Start; t < days[d].End; t++)
            {
                var window = Window switch
                {
                    Window.Step => default,
                    Window.NextHour => new Stretch(t + 1, Math.Min(values.Length, t + 1 + reach)),
                    Window.Day => days[d],
                    Window.DayBefore => d > 0 ? days[d - 1] : default,
                    _ => new Stretch(Math.Max(0, t - reach), t),
                };
                if (window.Start != from || window.End != to)
                {
                    (from, to) = window;
                    (sum, known) = Sum(values.AsSpan(from..to));
                }

                averages[t] = (float)(known == 0 || double.IsNaN(values[t]) ? values[t] : sum / known);
            }
        }

        return averages;
    }

    private static (double Sum, int Known) Sum(ReadOnlySpan<double> values)
    {
        var (sum, known) = (0.0, 0);
        foreach (var value in values)
        {
            (sum, known) = double.IsNaN(value) ? (sum, known) : (sum + value, known + 1);
        }

        return (sum, known);
    }
}
