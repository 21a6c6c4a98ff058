using NodaTime;

namespace ServerlessForecast.Core.Series;

/// <summary>
/// Counts on a regular grid, each step with its <see cref="StepState"/>. A step without a count is not a zero.
/// Immutable.
/// </summary>
public sealed class CountSeries
{
    // NaN marks a step without a count, so that a kernel that forgets the mask gives NaN and not a plausible number.
    private readonly ReadOnlyMemory<double> values;
    private readonly Context context;

    // Every model's forecast asks for the same extension, and so they share its schedule.
    private CountSeries? extended;

    /// <summary>Creates a series.</summary>
    /// <param name="grid">The time of each step.</param>
    /// <param name="counts">A count for each step, null where there is none.</param>
    /// <param name="holidays">The site's holidays, future ones included. <see cref="With"/> takes their names.</param>
    /// <param name="covariates">Its covariates, with whatever is known of the future.</param>
    /// <exception cref="ArgumentException">A count is negative or not finite.</exception>
    public CountSeries(
        TimeGrid grid,
        IEnumerable<double?> counts,
        IEnumerable<LocalDate>? holidays = null,
        IEnumerable<Covariate>? covariates = null
    )
        : this(
            counts.Select(Checked).ToArray(),
            new Context(new(grid, new((holidays ?? []).Select(date => new Holiday(date, Holiday.Unnamed))), []))
            {
                Covariates = [.. covariates ?? []],
            }
        )
    { }

    private CountSeries(ReadOnlyMemory<double> values, Context context) =>
        (this.values, this.context, Summary) = (values, context, CountSummary.Of(values.Span));

    /// <summary>The time of each step.</summary>
    public TimeGrid Grid => context.Calendar.Grid;

    /// <summary>The number of steps, outages included.</summary>
    public int Length => values.Length;

    /// <summary>Statistics of the steps that have a count of their own.</summary>
    public CountSummary Summary { get; }

    /// <summary>What may drive the counts. Unlike them, a covariate can be known after the series ends.</summary>
    public IReadOnlyList<Covariate> Covariates => context.Covariates;

    /// <summary>The site's holidays, future ones included.</summary>
    public HolidayCalendar Holidays => context.Calendar.Holidays;

    /// <summary>The closures that were given.</summary>
    public IReadOnlyList<Closure> Closures => context.Calendar.Closures;

    /// <summary>The counts that are known only over several steps, in order.</summary>
    public IReadOnlyList<KnownSum> Sums => context.Sums;

    /// <summary>The sum of all that was counted, known sums included.</summary>
    public double Counted => Summary.Total + Sums.Sum(Remainder);

    /// <summary>The recurring times that its counts show to be closed or unwatched.</summary>
    public IReadOnlyList<Recurrence> Recurrences => Schedule.Recurrences;

    /// <summary>Whether it has under two weeks of counts, on a grid that has a weekly season.</summary>
    internal bool IsNew => Grid.Interval.HasWeeklySeason && Summary.Observed < 2 * Grid.Interval.Season;

    /// <summary>The sites that it may be paired with. Like its own counts, theirs are cut at a cutoff.</summary>
    internal IReadOnlyList<Partner> Partners => context.Partners;

    /// <summary>The stretches that <see cref="Without"/> took out. They may reach past the last step.</summary>
    internal IReadOnlyList<Stretch> KnownOutages => context.KnownOutages;

    /// <summary>Each step's place in the calendar.</summary>
    internal ReadOnlyMemory<CalendarStep> Calendar => context.Calendar.Take(Length);

    /// <summary>The counts, with NaN where there is none.</summary>
    internal ReadOnlySpan<double> Values => values.Span;

    /// <summary>Its <see cref="Resolution"/>: 1 unless it has decimals.</summary>
    internal double Unit => field > 0 ? field : field = Resolution.Of(this);

    /// <summary>Found from this series alone, so that of a fold knows nothing from after its cutoff.</summary>
    internal Schedule Schedule => field ??= new Schedule(this);

    /// <summary>The count at a step, or null if it has none of its own.</summary>
    public double? this[int step] => double.IsNaN(Values[step]) ? null : Values[step];

    /// <summary>
    /// The state of a step, from the counts, the closures and the <see cref="Recurrences"/>. For a future step,
    /// <see cref="Extend"/> the series first.
    /// </summary>
    public StepState StateAt(int step) => Schedule.States[step];

    /// <summary>
    /// Whether the closures that were given cover a step. A count above zero there stands all the same.
    /// </summary>
    public bool IsDeclaredClosed(int step) => Calendar.Span[step].IsDeclaredClosed;

    /// <summary>The counts of the first steps alone. Holidays, closures and covariates are kept whole.</summary>
    public CountSeries Take(int length) =>
        new(
            values[..length],
            context with
            {
                Partners = [.. Partners.Select(each => each.Take(length))],
                Sums = [.. Sums.Where(sum => sum.Steps.End <= length)],
            }
        );

    /// <summary>This series followed by steps that are not observed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">Their number is negative.</exception>
    public CountSeries Extend(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        return extended is { } last && last.Length == Length + steps ? last : extended = new(Padded(0, steps), context);
    }

    /// <summary>The same counts with other holidays and covariates.</summary>
    public CountSeries With(IEnumerable<Holiday> holidays, IEnumerable<Covariate> covariates) =>
        new(
            values,
            context with
            {
                Calendar = new StepCalendar(Grid, new(holidays), Closures),
                Covariates = [.. covariates],
            }
        );

    /// <summary>The same counts with other closures.</summary>
    public CountSeries WithClosures(IEnumerable<Closure> closures) =>
        new(values, context with { Calendar = new StepCalendar(Grid, Holidays, [.. closures]) });

    /// <summary>
    /// The same counts with other sites' counts, for the models that learn from those. Whatever they counted after this
    /// series ends is dropped.
    /// </summary>
    /// <param name="areNamed">Whether they are known to belong with it, and are not mere candidates.</param>
    /// <exception cref="ArgumentException">
    /// One's grid is not <see cref="TimeGrid.IsAlignedWith">aligned</see> with this one's.
    /// </exception>
    public CountSeries WithPartners(IEnumerable<(string Site, CountSeries Counts)> others, bool areNamed = false)
    {
        Partner Aligned((string Site, CountSeries Counts) other)
        {
            var (site, theirs) = other;
            var earlier = Grid.IsAlignedWith(theirs.Grid)
                ? theirs.Grid.StepAt(Grid.InstantAt(0))!.Value
                : throw new ArgumentException($"The steps of {site} are not those of this series.", nameof(others));
            double[] Between(int start, int end) =>
                [
                    .. Enumerable
                        .Range(start, end - start)
                        .Select(t => t >= 0 && t < theirs.Length ? theirs.Values[t] : double.NaN),
                ];

            return new Partner(
                site,
                new(Between(earlier, earlier + Length), new Context(context.Calendar)),
                Between(0, Math.Max(0, earlier))
            )
            {
                IsNamed = areNamed,
            };
        }

        return new(values, context with { Partners = [.. others.Select(Aligned)] });
    }

    /// <summary>The same counts with other known sums.</summary>
    /// <exception cref="ArgumentException">
    /// A sum overlaps another or the series' ends, has no step without a count, or is less than the counts in it.
    /// </exception>
    public CountSeries WithSums(IEnumerable<KnownSum> sums)
    {
        KnownSum[] ordered = [.. sums.OrderBy(sum => sum.Steps.Start)];
        foreach (var (i, sum) in ordered.Index())
        {
            var fits = sum.Steps.Start >= (i == 0 ? 0 : ordered[i - 1].Steps.End) && sum.Steps.End <= Length;
            if (!fits || !sum.Steps.Steps().Any(step => this[step] is null) || !(Remainder(sum) >= 0))
            {
                throw new ArgumentException(
                    $"{sum} must lie within the series and clear of other sums, cover a step without a count, and hold the counts of its other steps.",
                    nameof(sums)
                );
            }
        }

        return new CountSeries(values, context with { Sums = ordered });
    }

    /// <summary>
    /// This series with known outages: their counts are dropped, with any known sum that they touch. An outage that is
    /// listed here is never taken as a sign that its times are unwatched.
    /// </summary>
    public CountSeries Without(IEnumerable<Stretch> outages)
    {
        var (masked, isOut) = (Values.ToArray(), new bool[Length]);
        Stretch[] added = [.. outages];
        foreach (var stretch in added)
        {
            masked.AsSpan(stretch.Start, stretch.Length).Fill(double.NaN);
            isOut.AsSpan(stretch.Start, stretch.Length).Fill(true);
        }

        return new CountSeries(
            masked,
            context with
            {
                KnownOutages = [.. KnownOutages, .. added],
                Sums = [.. Sums.Where(sum => !isOut.AsSpan(sum.Steps.Start, sum.Steps.Length).Contains(true))],
            }
        );
    }

    /// <summary>
    /// The counts on a grid of longer steps, to forecast from, with the holidays and closures but no covariates. A step
    /// that lacks up to a tenth of its expected count is scaled up, by the counts up to its own end; one that lacks
    /// more is an outage. For totals, give the grid to the fill instead.
    /// </summary>
    /// <param name="grid">
    /// Its step 0 holds this series' first step, as that of <see cref="TimeGrid.Coarsened"/> does.
    /// </param>
    /// <exception cref="ArgumentException">It does not.</exception>
    public CountSeries SumTo(TimeGrid grid)
    {
        if (grid == Grid)
        {
            return this;
        }

        var (sums, outages) = TemporalAggregation.Of(this, grid);
        return new CountSeries(sums, new Context(context.Calendar.On(grid)) { KnownOutages = outages });
    }

    /// <summary>From the first step with a count of its own to the last; null if there is none.</summary>
    public Stretch? ObservedSpan() =>
        Summary.Observed == 0
            ? null
            : new Stretch(Values.IndexOfAnyExcept(double.NaN), Values.LastIndexOfAnyExcept(double.NaN) + 1);

    /// <summary>
    /// The count that a forecast of a step is scored against. A declared closure has none, since no model can miss it.
    /// One that the counts show has its zeros: foreseeing those is part of the forecast.
    /// </summary>
    internal double? Actual(int step) => Closures.Count > 0 && IsDeclaredClosed(step) ? null : this[step];

    /// <summary>The runs of steps without a count, in order.</summary>
    internal IEnumerable<Stretch> Gaps() => Stretch.Where(Length, step => this[step] is null);

    /// <summary>The steps of each local day. On grids of a day or more, each step counts as a day.</summary>
    internal Stretch[] Days()
    {
        var (calendar, perDay) = (Calendar, Grid.Interval.IsSubDaily ? Grid.Interval.ShortSeason : 0);
        return [.. Stretch.Split(Length, t => perDay > 0 ? calendar.Span[t].Position / perDay : t)];
    }

    /// <summary>What a known sum leaves for those of its steps that have no count.</summary>
    internal double Remainder(KnownSum sum) => sum.Total - sum.Steps.Steps().Sum(step => this[step] ?? 0);

    /// <summary>Other counts in place of these and of the known sums, with NaN for none.</summary>
    internal CountSeries WithValues(double[] counts) => new(counts, context with { Sums = [] });

    /// <summary>The counts as multiples of a unit. Rounding takes out the noise of the division.</summary>
    internal CountSeries InUnits(double unit) =>
        unit == 1 ? this : WithValues(Array.ConvertAll(Values.ToArray(), value => Math.Round(value / unit, 6)));

    /// <summary>The counts as a model of events sees them: those of the open times, in multiples of the unit.</summary>
    internal CountSeries OpenEvents() => Schedule.WhileOpen(this).InUnits(Unit);

    /// <summary>The counts, closures and outages between further steps that are not observed.</summary>
    internal CountSeries Pad(int before, int after)
    {
        Stretch Moved(Stretch steps) => new(steps.Start + before, steps.End + before);
        return new CountSeries(
            Padded(before, after),
            new Context(context.Calendar.On(Grid.StartingAt(-before)))
            {
                Sums = [.. Sums.Select(sum => sum with { Steps = Moved(sum.Steps) })],
                KnownOutages = [.. KnownOutages.Select(Moved)],
            }
        );
    }

    /// <summary>This series with no covariate known after its last step.</summary>
    internal CountSeries WithoutFutureCovariates() =>
        new(values, context with { Covariates = [.. Covariates.Select(each => each.Take(Length))] });

    /// <summary>The observed counts in order, without the outages.</summary>
    internal double[] Observed() => AtObserved(Values);

    /// <summary>Of a value for each step, those at the observed steps.</summary>
    internal double[] AtObserved(ReadOnlySpan<double> byStep)
    {
        var counts = Values;
        var observed = new double[Summary.Observed];
        for (int t = 0, next = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                observed[next++] = byStep[t];
            }
        }

        return observed;
    }

    private double[] Padded(int before, int after)
    {
        var padded = new double[before + Length + after];
        Array.Fill(padded, double.NaN);
        Values.CopyTo(padded.AsSpan(before));
        return padded;
    }

    private static double Checked(double? count) =>
        count switch
        {
            null => double.NaN,
            >= 0 and < double.PositiveInfinity => count.Value,
            _ => throw new ArgumentException($"A count must be finite and not negative, but one is {count}."),
        };

    /// <summary>All that a series holds beside its counts.</summary>
    private sealed record Context(StepCalendar Calendar)
    {
        public IReadOnlyList<Covariate> Covariates { get; init; } = [];

        public IReadOnlyList<Partner> Partners { get; init; } = [];

        public IReadOnlyList<KnownSum> Sums { get; init; } = [];

        public IReadOnlyList<Stretch> KnownOutages { get; init; } = [];
    }
}
