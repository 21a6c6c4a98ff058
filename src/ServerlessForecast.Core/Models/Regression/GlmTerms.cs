using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Regression;

/// <summary>One column of a regression.</summary>
/// <param name="Values">Its value at each step of a series.</param>
/// <param name="Precision">The ridge penalty on its coefficient.</param>
/// <param name="Covariate">Null for a term of the calendar.</param>
internal sealed record GlmTerm(
    string Name,
    Func<CountSeries, double[]> Values,
    double Precision,
    CovariateTerm? Covariate = null
)
{
    /// <summary>What the coefficient is divided by when it is reported.</summary>
    public double Unit => Covariate?.Deviation ?? 1;
}

/// <summary>The calendar terms and covariates that a history can support.</summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
internal static class GlmTerms
{
    /// <summary>
    /// A prior deviation of 3 in the log. It hardly moves an estimate that has data, but keeps the coefficient of an
    /// hour that is always zero from running to minus infinity.
    /// </summary>
    private const double Weak = 1.0 / 9;

    /// <summary>For terms that others could stand in for, and that should then stay near zero.</summary>
    private const double Firm = 4;

    /// <summary>With fewer, the year's harmonics cannot be told from the level, which then takes their place.</summary>
    private const double LeastYears = 1.5;

    /// <summary>Resolves about a month.</summary>
    private const int MostHarmonics = 6;

    // Enough pieces for the level to follow the seasons where no harmonics do, and a bound on their cost.
    private const double PiecesPerYear = 8;
    private const int MostPieces = 12;

    private static readonly string[] Days =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    public static IReadOnlyList<GlmTerm> Of(CountSeries history)
    {
        int[] observed = [.. Enumerable.Range(0, history.Length).Where(t => history[t] is not null)];
        GlmTerm[] calendar =
        [
            .. Week(history.Grid.Interval),
            .. Year(history),
            .. Level(history.Grid.Interval, observed[0], observed[^1]),
        ];
        return
        [
            new("intercept", series => [.. Enumerable.Repeat(1.0, series.Length)], 1e-9),
            .. calendar.Where(term => term.Values(history) is var values && observed.Any(t => values[t] != 0)),
            .. CovariateTerm.Of(history).Select(term => new GlmTerm(term.Name, term.Values, Weak, term)),
        ];
    }

    /// <summary>The day of the week, and the time of day to the hour, which may differ on days off.</summary>
    private static IEnumerable<GlmTerm> Week(GridInterval interval)
    {
        if (!interval.HasWeeklySeason)
        {
            yield break;
        }

        var perDay = interval.Season / 7;
        yield return Indicator("holiday", step => step.IsHoliday, Weak);
        foreach (var day in Enumerable.Range(1, 6))
        {
            yield return Indicator(Days[day], step => !step.IsHoliday && step.Position / perDay == day, Weak);
        }

        foreach (var hour in Enumerable.Range(0, interval.IsSubDaily ? 24 : 0))
        {
            bool IsHour(CalendarStep step) => step.Position % perDay * 24 / perDay == hour;
            yield return Indicator($"hour_{hour:00}", IsHour, Weak);
            yield return Indicator(
                $"day_off_hour_{hour:00}",
                step => IsHour(step) && (step.IsHoliday || step.Position / perDay >= 5),
                Weak
            );
        }
    }

    /// <summary>Harmonics of the year, once enough of it has come round twice to tell them from the level.</summary>
    private static IEnumerable<GlmTerm> Year(CountSeries history)
    {
        var year = history.Grid.Interval.StepsPerYear;
        var harmonics =
            history.Summary.Observed < LeastYears * year ? 0 : Math.Min(MostHarmonics, (int)Math.Round(year) / 2);
        GlmTerm Wave(string name, int k, Func<double, double> wave) =>
            new(
                $"year_{name}_{k}",
                series =>
                    [.. Enumerable.Range(0, series.Length).Select(t => Math.Round(wave(Math.Tau * k * t / year), 9))],
                Firm * k
            );
        return Enumerable
            .Range(1, harmonics)
            .SelectMany(k => new[] { Wave("sin", k, Math.Sin), Wave("cos", k, Math.Cos) });
    }

    /// <summary>
    /// A piecewise linear level: each term is the change over one stretch. It stays flat after the data.
    /// </summary>
    private static IEnumerable<GlmTerm> Level(GridInterval interval, int first, int last)
    {
        var stretch =
            interval.HasWeeklySeason && last - first < LeastYears * interval.StepsPerYear
                ? interval.StepsPerYear / PiecesPerYear
                : interval.StepsPerYear;
        var pieces = Math.Min(MostPieces, (int)Math.Round((last - first) / stretch));
        return Enumerable
            .Range(0, pieces)
            .Select(piece => new GlmTerm(
                $"level_change_{piece + 1}",
                series =>
                    [
                        .. Enumerable
                            .Range(0, series.Length)
                            .Select(t => Math.Clamp(((double)(t - first) * pieces / (last - first)) - piece, 0, 1)),
                    ],
                Firm
            ));
    }

    private static GlmTerm Indicator(string name, Func<CalendarStep, bool> holds, double precision) =>
        new(name, series => Array.ConvertAll(series.Calendar.ToArray(), step => holds(step) ? 1.0 : 0), precision);
}
