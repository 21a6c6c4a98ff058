using ServerlessForecast.Core.Models.Profiles;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Runs through a series and keeps a seasonal profile, a level and the ratios of observed to expected, by exponential
/// smoothing with several half-lives. What it says of a step comes from the counts observed before, so its errors in
/// training are forecast errors.
/// </summary>
internal sealed class SeasonalFilter
{
    /// <summary>Holidays differ too much among themselves to say much about the days around them.</summary>
    private const double HolidayWeight = 0.25;

    /// <summary>Half an event, which keeps the level above zero after a first season of zeros.</summary>
    private const double StartStrength = 0.5;

    private readonly VarianceFunction noise;
    private readonly double[] effects;
    private readonly ReadOnlyMemory<CalendarStep> calendar;
    private readonly Slot[] slots;
    private readonly SeasonalProfile profile;
    private readonly MovingLevels levels;
    private readonly RecentPattern[] patterns;
    private readonly Winsoriser winsoriser;
    private readonly YearAgo? yearAgo;
    private readonly bool hasHolidays;

    /// <param name="history">Decides which signals there are, and the level to start from.</param>
    /// <param name="series">The history or a continuation of it.</param>
    /// <param name="effects">The factor of the covariates and the adjustment at each step of the series.</param>
    public SeasonalFilter(CountSeries history, CountSeries series, VarianceFunction noise, double[] effects)
    {
        var (interval, all) = (history.Grid.Interval, Start(history, effects, history.Length));
        var overall = all.Counted / all.Expected;
        (Scales, this.noise, this.effects, calendar) = (SeasonalScales.For(interval), noise, effects, series.Calendar);
        slots = Slot.Of(calendar.Span, Scales.Cycle);
        profile = new SeasonalProfile(Scales);
        levels = new MovingLevels(
            Scales,
            Start(history, effects, interval.Season).Ratio(overall, StartStrength),
            overall
        );
        patterns = RecentPattern.For(interval, Scales.Cycle);
        winsoriser = new Winsoriser(noise, interval.IsSubDaily ? Scales.Cycle : 1);
        yearAgo =
            interval.HasWeeklySeason && history.Length > interval.StepsPerYear
                ? new YearAgo(interval, series.Length)
                : null;
        hasHolidays = slots.Take(history.Length).Any(slot => slot.Day == Slot.Holiday);
        static Signal Shape(string name) => new(name, _ => 0, Least: -1) { Distant = null };
        Signals =
        [
            new("intercept", _ => 0, Least: -1),
            Shape("profile"),
            Shape("profile_kind"),
            Shape("profile_day"),
            .. patterns.Select(pattern => pattern.Signal),
            .. Enumerable.Repeat(Shape("holiday_as_usual"), hasHolidays ? 1 : 0),
            .. yearAgo?.Signals ?? [],
            // With no earlier year to go by, the far future is most like the longest past.
            .. levels.Signals.Select(
                (signal, i) => signal with { Distant = yearAgo is null && i == levels.Ratios.Length - 1 ? 1 : 0 }
            ),
        ];
        Space = new ParameterSpace(
            [.. Signals.Select(signal => signal.Least)],
            [.. Signals.Select(_ => 1.0)],
            Signals.Count - levels.Ratios.Length,
            SumLimit: 1
        );
    }

    public SeasonalScales Scales { get; }

    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>
    /// The weights that the signals may have. Those of the levels come last and sum to at most 1, so the level of a
    /// forecast is a weighted geometric mean of levels that the site has had.
    /// </summary>
    public ParameterSpace Space { get; }

    public double Level => levels.Level;

    /// <summary>The last step that was observed, or −1.</summary>
    public int Origin { get; private set; } = -1;

    public Slot SlotAt(int step) => slots[step];

    /// <summary>Writes the ratio of each of <see cref="Signals"/>, and returns the mean that they adjust.</summary>
    public double Describe(int target, Span<double> ratios) =>
        Describe(target, slots[target], calendar, effects[target], ratios);

    /// <summary>The same, for a step that may lie beyond the filter's series.</summary>
    /// <param name="steps">A calendar that reaches the step.</param>
    /// <param name="effect">The covariates' factor there.</param>
    public double Describe(
        int target,
        Slot slot,
        ReadOnlyMemory<CalendarStep> steps,
        double effect,
        Span<double> ratios
    )
    {
        var value = profile.At(slot);
        (ratios[0], ratios[1], ratios[2], ratios[3]) = (
            Math.E,
            value.AllDays,
            value.Kind / value.AllDays,
            value.Own / value.Kind
        );
        var next = 4;
        foreach (var pattern in patterns)
        {
            ratios[next++] = pattern.Ratio(slot);
        }

        if (hasHolidays)
        {
            ratios[next++] =
                slot.Day == Slot.Holiday
                    ? profile.At(slot with { Day = steps.Span[target].Position / Scales.Cycle }).Own / value.Own
                    : 1;
        }

        yearAgo?.Describe(Origin, target, ratios[next..]);
        levels.Ratios.CopyTo(ratios[Space.SumFrom..]);
        return Level * value.Own * effect;
    }

    /// <summary>Takes in the count of a step after <see cref="Origin"/>.</summary>
    /// <returns>The count, winsorised if it is an outlier.</returns>
    public double Observe(int step, double count)
    {
        var slot = slots[step];
        var value = profile.At(slot);
        var shape = value.Own * effects[step];
        var mean = Level * shape;
        var (winsorised, weight) = (winsoriser.Winsorise(count, mean, Level * effects[step]), noise.QuasiWeight(mean));

        profile.Observe(slot, weight * new Tally(winsorised, Level * effects[step]), value.Kind);
        weight *= slot.Day == Slot.Holiday ? HolidayWeight : 1;
        foreach (var pattern in patterns)
        { // Judged against how busy it has been lately, so that a wet day does not pass for a new pattern.
            pattern.Observe(slot, weight * new Tally(winsorised, mean * levels.MediumTermRatio));
        }

        levels.Observe(weight * new Tally(winsorised, shape), step - Origin);
        yearAgo?.Observe(step, weight * new Tally(winsorised, shape), Level);
        Origin = step;
        return winsorised;
    }

    /// <summary>The sum of the first observed counts, and of their factors.</summary>
    private static Tally Start(CountSeries history, double[] effects, int counts)
    {
        var sum = default(Tally);
        var values = history.Values;
        for (var t = 0; t < values.Length && counts > 0; t++)
        {
            (sum, counts) = double.IsNaN(values[t])
                ? (sum, counts)
                : (sum + new Tally(values[t], effects[t]), counts - 1);
        }

        return sum;
    }
}
