using NodaTime;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.HolidayGrowth;

internal enum Component
{
    Trend,
    Yearly,
    Weekly,
    Holiday,
}

/// <summary>A regressor of the log of the daily volume.</summary>
/// <param name="Prior">The standard deviation of its coefficient's normal prior about zero.</param>
internal sealed record Term(string Name, Component Component, double Prior, Func<LocalDate, HolidayDay?, double> At);

/// <summary>Which regressors the model has. The weights of the trend's bends have a Laplace prior instead.</summary>
/// <param name="Changepoints">The most dates at which the trend may bend.</param>
/// <param name="Flexibility">The scale of that prior: a change of slope, in log volume over the whole history.</param>
/// <param name="Harmonics">The pairs of Fourier terms of the year.</param>
/// <param name="Growth">The prior of each holiday's own growth in a year; 0 for none.</param>
internal sealed record GrowthTerms(int Changepoints, double Flexibility, int Harmonics, bool IsWeekly, double Growth)
{
    private const double Year = 365.25;

    /// <summary>The latest days hold no changepoint, so that the slope which is continued rests on some data.</summary>
    private const double BendingShare = 0.8;

    /// <summary>Bounds the cost. The rarest days of further holidays get only the effect that all share.</summary>
    private const int MostHolidayDays = 150;

    // Prior deviations in the log: flat for the level, vague for the growth over the history and for a weekday, and
    // firmer for terms that few days inform.
    private const double LevelPrior = 100;
    private const double GrowthPrior = 5;
    private const double WeekdayPrior = 2;
    private const double HarmonicPrior = 0.5;
    private const double AllHolidaysPrior = 1;
    private const double HolidayPrior = 0.5;

    /// <summary>The terms with a normal prior. The first is the intercept.</summary>
    public Term[] Smooth(DayVolume[] days)
    {
        var (last, span) = (days[^1].Date, YearsBetween(days[0].Date, days[^1].Date));
        return
        [
            new("log_level", Component.Trend, LevelPrior, (_, _) => 1),
            new("first_growth", Component.Trend, GrowthPrior / span, (date, _) => YearsBetween(last, date)),
            .. Enumerable.Range(1, Harmonics).SelectMany(Harmonic),
            .. Enumerable.Range(1, IsWeekly ? 7 : 0).Select(day => Weekday((IsoDayOfWeek)day)),
            .. Holidays([.. days.Where(day => day.Holiday is not null)]),
        ];
    }

    /// <summary>Each bend's date, at least a week of observed days after the one before.</summary>
    public LocalDate[] BendDates(DayVolume[] days)
    {
        var reach = BendingShare * days.Length;
        var number = Math.Min(Changepoints, (int)(reach / 7));
        return [.. Enumerable.Range(1, number).Select(i => days[(int)(reach * i / number)].Date)];
    }

    public static double YearsBetween(LocalDate from, LocalDate to) => Period.DaysBetween(from, to) / Year;

    private static Term[] Harmonic(int order)
    {
        double HalfTurns(LocalDate date) => 2 * order * YearsBetween(new LocalDate(2000, 1, 1), date);
        return
        [
            new($"yearly_cos_{order}", Component.Yearly, HarmonicPrior, (date, _) => double.CosPi(HalfTurns(date))),
            new($"yearly_sin_{order}", Component.Yearly, HarmonicPrior, (date, _) => double.SinPi(HalfTurns(date))),
        ];
    }

    /// <summary>Centred, so that the trend is that of an average day.</summary>
    private static Term Weekday(IsoDayOfWeek day) =>
        new($"{day}".ToLowerInvariant(), Component.Weekly, WeekdayPrior, (date, _) =>
            (date.DayOfWeek == day ? 1 : 0) - (1.0 / 7)
        );

    private IEnumerable<Term> Holidays(DayVolume[] seen)
    {
        if (seen.Length == 0)
        {
            yield break;
        }

        // The shared effect serves a holiday that the history does not hold. The weekend's lets a holiday change
        // little on a day that was off anyway.
        yield return new("holidays", Component.Holiday, AllHolidaysPrior, (_, holiday) => holiday is null ? 0 : 1);
        if (IsWeekly)
        {
            yield return new("holidays_on_weekends", Component.Holiday, HolidayPrior, (date, holiday) =>
                holiday is not null && date.DayOfWeek >= IsoDayOfWeek.Saturday ? 1 : 0
            );
        }

        var names = new HashSet<string>();
        var commonest = seen.GroupBy(day => day.Holiday!).OrderByDescending(own => own.Count()).Take(MostHolidayDays);
        foreach (var own in commonest)
        {
            var name = $"{SnakeCase(own.Key.Name)}_day_{own.Key.Day}";
            name = names.Add(name) ? name : $"{name}_{names.Count}";
            names.Add(name);
            yield return new($"effect_{name}", Component.Holiday, HolidayPrior, (_, holiday) =>
                holiday == own.Key ? 1 : 0
            );

            // Time runs from the middle of the occurrences, so that shrinking the growth leaves the effect alone.
            var first = own.First().Date;
            var middle = own.Average(day => YearsBetween(first, day.Date));
            if (Growth > 0 && own.Count() > 1)
            {
                yield return new($"growth_{name}", Component.Holiday, Growth, (date, holiday) =>
                    holiday == own.Key ? YearsBetween(first, date) - middle : 0
                );
            }
        }
    }

    private static string SnakeCase(string name) =>
        string.Join(
            '_',
            string.Concat(name.Where(c => c is not ('\'' or '’')).Select(c => char.IsLetterOrDigit(c) ? c : ' '))
                .ToLowerInvariant()
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}
