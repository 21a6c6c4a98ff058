using NodaTime;
using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A series with its outages filled, and its totals. No count is changed. Immutable.</summary>
public sealed class FilledSeries
{
    /// <summary>
    /// The joint draws behind each interval. With this many, chance moves an end by about a tenth of a standard error.
    /// </summary>
    public const int Draws = 400;

    private FilledSeries(CountSeries series, FillOptions options)
    {
        var (layout, blindSpots) = (new CoarseSteps(series), new BlindSpots(series));
        Partition Cut(IEnumerable<Stretch> stretches, int kept = 0) =>
            new(series, [.. stretches.Select(layout.Inside)], kept);
        (Series, Options, Grid) = (series, options, options.Grid ?? series.Grid);
        var steps = layout.Of(Grid);
        var byStep = Cut(steps, options.Imputations);
        var byPeriod = (
            from kind in CalendarPeriod.KindsFor(series.Grid.Interval)
            let periods = CalendarPeriod.Of(series, kind, options.YearStart).ToList()
            select (Periods: periods, Partition: Cut(periods.Select(period => period.On(series.Grid)), Draws))
        ).ToList();
        var outages = new Outages(
            series,
            [.. byPeriod[^1].Periods.Select(year => layout.Inside(year.On(series.Grid)))]
        );
        var (byGap, changes) = (new StretchSums(outages.Gaps), new YearChanges(series, layout, byPeriod[^1].Periods));

        Partition[] partitions = [byStep, changes.Pieces, .. byPeriod.Select(each => each.Partition)];
        KnownSum[] split = [.. series.Sums.Where(sum => partitions.Any(partition => partition.Splits(sum)))];
        var imputer = new Imputer(options.Method.For(series), options.Seed, options.Method.Name);
        (var fills, FallbackReason) = imputer.Fill(series, outages.Gaps.Where(outages.IsFilled), Draws);
        foreach (var fill in split.Length == 0 ? fills : Merge(fills, Disaggregation.Shares(series, split, Draws)))
        {
            byGap.Add(fill);
            Array.ForEach(partitions, partition => partition.Add(fill));
        }

        Steps =
        [
            .. byStep.Finish(outages.IsUnfilled).Zip(steps, (sum, whole) => Step(series, sum, layout.Spans(whole))),
        ];
        Gaps =
        [
            .. outages.Gaps.Zip(byGap.Finish(), (gap, sum) =>
                new FilledGap(
                    gap,
                    outages.IsFilled(gap) ? sum?.Estimate ?? default(Estimate) : null,
                    blindSpots.In(gap)
                )
            ),
        ];
        Comparisons = changes.Finish(outages.IsUnfilled);
        Sums = byPeriod.SelectMany(kind => kind.Periods.Zip(kind.Partition.Finish(outages.IsUnfilled))).ToList();
        Totals =
        [
            .. from each in Sums
            where CalendarPeriod.KindsFor(Grid.Interval).Contains(each.Period.Kind)
            select Total(each.Period, each.Sum) with
            {
                IsComplete = layout.Spans(each.Period.On(series.Grid)),
                Unseen = blindSpots.In(each.Sum.Steps),
            },
        ];
    }

    /// <summary>The grid of <see cref="Steps"/>.</summary>
    public TimeGrid Grid { get; }

    /// <summary>Why the mean stood in for the method, or null if it did not.</summary>
    public string? FallbackReason { get; }

    /// <summary>Every step, counted or not.</summary>
    public IReadOnlyList<FilledStep> Steps { get; }

    /// <summary>The outages, in order.</summary>
    public IReadOnlyList<FilledGap> Gaps { get; }

    /// <summary>The days, then the months, then the years, as far as those are no shorter than a step.</summary>
    public IReadOnlyList<PeriodTotal> Totals { get; }

    internal CountSeries Series { get; }

    internal FillOptions Options { get; }

    /// <summary>
    /// The periods that the series' own grid allows, in the order of the totals, with all their draws.
    /// </summary>
    internal IReadOnlyList<(CalendarPeriod Period, StretchTotal Sum)> Sums { get; }

    /// <summary>By the later year's first date.</summary>
    internal IReadOnlyDictionary<LocalDate, ComparedYears> Comparisons { get; }

    /// <summary>Fills a series on its own grid, and then sums it.</summary>
    /// <exception cref="ArgumentException">The series has no count, or an option is out of range.</exception>
    public static FilledSeries Of(CountSeries series, FillOptions? options = null)
    {
        options ??= new FillOptions();
        return series.Summary.Observed + series.Sums.Count == 0
                ? throw new ArgumentException("There is no count to fill from.", nameof(series))
            : options.YearStart is < 1 or > 12
                ? throw new ArgumentException("YearStart must be from 1 to 12.", nameof(options))
            : options.Imputations is < 0 or > Draws
                ? throw new ArgumentException($"Imputations must be from 0 to {Draws}.", nameof(options))
            : new FilledSeries(series, options);
    }

    private static IEnumerable<StepFill> Merge(IEnumerable<StepFill> first, IEnumerable<StepFill> second)
    {
        using var others = second.GetEnumerator();
        var hasOther = others.MoveNext();
        foreach (var fill in first)
        {
            for (; hasOther && others.Current.Step < fill.Step; hasOther = others.MoveNext())
            {
                yield return others.Current;
            }

            yield return fill;
        }

        for (; hasOther; hasOther = others.MoveNext())
        {
            yield return others.Current;
        }
    }

    private static FilledStep Step(CountSeries series, StretchTotal sum, bool isComplete)
    {
        var state = isComplete ? sum.State : StepState.Outage;
        var hasCount = series.Schedule.Counts.AsSpan(sum.Steps.Start, sum.Steps.Length).ContainsAnyExcept(double.NaN);
        return new FilledStep(
            state,
            state != StepState.Outage && hasCount ? sum.Counted : null,
            sum.Counted,
            sum.Total,
            isComplete,
            sum.Draws
        );
    }

    private PeriodTotal Total(CalendarPeriod period, StretchTotal sum)
    {
        var steps = period.On(Grid).Intersect(new Stretch(0, Steps.Count));
        int Count(StepState state) => steps.Steps().Count(step => Steps[step].State == state);
        return new PeriodTotal(
            period.Kind,
            period.Start,
            sum.Counted,
            sum.State == StepState.Unwatched ? null : sum.Total
        )
        {
            Steps = steps.Length,
            Missing = Count(StepState.Outage),
            Closed = Count(StepState.Closed),
            Unwatched = Count(StepState.Unwatched),
            HasUnwatchedTime = sum.HasUnwatchedTime,
            Change =
                period.Kind == PeriodKind.Year
                    ? Comparisons.GetValueOrDefault(period.Start)?.Change(Series.Grid)
                    : null,
        };
    }
}
