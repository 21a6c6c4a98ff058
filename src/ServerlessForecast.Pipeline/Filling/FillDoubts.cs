using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// What is in doubt about a site's totals. Each kind gives one row at most, and an ordinary site none.
/// </summary>
/// <param name="series">As it was filled.</param>
internal sealed class FillDoubts(CountSeries series, FilledSeries filled)
{
    /// <summary>With fewer, the site's rate is not known to within a third.</summary>
    private const int FewEvents = 30;

    /// <summary>Spikes that add less than this share to a year are left to the flags table.</summary>
    private const double NotableShare = 0.01;

    /// <summary>
    /// Any outage may hold a record hour. It takes this share of the counted steps to matter to a total.
    /// </summary>
    private const double ExtrapolatedShare = 0.02;

    private readonly List<PeriodTotal> years = [.. filled.Totals.Where(total => total.Period == PeriodKind.Year)];

    public IEnumerable<Doubt> All(IReadOnlyList<Flag> flags) =>
        new[]
        {
            NoTotal(),
            Sparse() ?? MostlyFilled(),
            Unseen(),
            UnseenWeather(),
            Unwatched(),
            AssumedClosure(),
            CountsWhileClosed(),
        }
            .Concat(flags.GroupBy(flag => flag.Kind, (kind, same) => Flagged(kind, [.. same])))
            .OfType<Doubt>();

    private static string Label(PeriodTotal year) => Wording.Year(year.Start.ToDateOnly());

    private Doubt? NoTotal() =>
        years.FindAll(year => year is { Total: null, Missing: > 0 }) is { Count: > 0 } empty
            ? new(
                DoubtKind.NoTotal,
                $"Next to nothing was counted in {string.Join(", ", empty.Select(Label))}, so there is no total.",
                "Add the files that are missing, check the dates of those around, or list a closure with --closed."
            )
            : null;

    private Doubt? Sparse() =>
        (series.Counted < FewEvents || filled.FallbackReason is not null)
        && years.Find(year => year.Total is { } total && total.Q95 - total.Q05 > total.Mean / 4) is { } vague
            ? new(
                DoubtKind.FewEvents,
                $"The total for {Label(vague)} rests on {Wording.Count(series.Counted)} counted in all"
                    + $"{(filled.FallbackReason is { } reason ? $", and on their plain mean: {reason}" : "")}.",
                "Quote its interval and not the total, until there are more counts."
            )
            : null;

    private Doubt? MostlyFilled() =>
        years.FindAll(year => year.Total?.Mean > 2 * year.Counted) is { Count: > 0 } thin
            ? new(
                DoubtKind.MostlyFilled,
                $"More was filled than counted: {string.Join(", ", thin.Select(year => $"{Wording.Percent(1 - (year.Counted / year.Total!.Value.Mean))} of {Label(year)}"))}.",
                "Quote the total with its interval. If the site was shut for part of that time, list it with --closed."
            )
            : null;

    /// <summary>One month is too short to hide a season from the months on either side.</summary>
    private Doubt? Unseen()
    {
        var filledYears = years.Where(year => year.Total is not null).Select(year => year.Unseen).ToList();
        int[] months = [.. filledYears.SelectMany(times => times.Months).Distinct()];
        var unseen = new UnseenTimes(
            months.Any(month => months.Contains((month % 12) + 1)) ? months : [],
            [.. filledYears.SelectMany(times => times.Weekdays).Distinct().Order()],
            [.. filledYears.SelectMany(times => times.Hours).Distinct().Order()]
        );
        return Notes.List(unseen) is { } list
            ? new(
                DoubtKind.UnseenTimes,
                $"It was never counted in {list}. The fill there leans on other times, and can be wrong by more than its interval.",
                "If the site is shut then, list that with --closed. Otherwise add another year, or a site nearby."
            )
            : null;
    }

    /// <summary>A camera that fails in every gale never learns that the boats stay home.</summary>
    private Doubt? UnseenWeather()
    {
        var steps = Enumerable.Range(0, series.Length).ToLookup(series.StateAt);
        string[] ranges =
        [
            .. from covariate in series.Covariates
            let low = steps[StepState.Counted].Min(step => covariate[step])
            let high = steps[StepState.Counted].Max(step => covariate[step])
            let beyond = steps[StepState.Outage].Count(step => covariate[step] < low || covariate[step] > high)
            where beyond > Math.Max(2, ExtrapolatedShare * series.Summary.Observed)
            select FormattableString.Invariant(
                $"{covariate.Name} lay outside {low:G4} to {high:G4} for {Wording.Span(series.Grid.Interval, beyond)}"
            ),
        ];
        return ranges.Length > 0
            ? new(
                DoubtKind.UnseenWeather,
                $"In its outages, {string.Join("; ", ranges)}. Nothing was counted in such weather, so the fill can be wrong by more than its interval.",
                "If nobody comes then, list those times with --closed. Otherwise add another year, or a site nearby."
            )
            : null;
    }

    private Doubt? Unwatched() =>
        Wording.Times(series.Recurrences, StepState.Unwatched) is { } times
        && years.Exists(year => year.HasUnwatchedTime)
            ? new(
                DoubtKind.Unwatched,
                $"It has no counts {times}. Its totals and forecasts leave those times out.",
                "If it is shut then, list that with --closed. If they are outages to fill, list them with --outages."
            )
            : null;

    /// <summary>Counted zeros are what they are. The doubt is where they are carried into an outage.</summary>
    private Doubt? AssumedClosure() =>
        Wording.Times(series.Recurrences.Where(each => each.IsYearly), StepState.Closed) is { } times
        && filled.Gaps.Any(gap => SpansClosedDays(gap.Steps))
            ? new(
                DoubtKind.AssumedClosure,
                $"It counts only zeros {times}, so it is taken to be shut then in its outages too.",
                "If it is, list that with --closed. If the counter is only off, list those times with --outages."
            )
            : null;

    /// <summary>Whether more than a weekend in a row is closed without being listed so.</summary>
    private bool SpansClosedDays(Stretch gap) =>
        Stretch
            .Where(gap.Length, i =>
                series.StateAt(gap.Start + i) == StepState.Closed && !series.IsDeclaredClosed(gap.Start + i)
            )
            .Any(run =>
                (series.Grid.InstantAt(gap.Start + run.End) - series.Grid.InstantAt(gap.Start + run.Start)).TotalDays
                > 3
            );

    private Doubt? CountsWhileClosed() =>
        Enumerable.Range(0, series.Length).Where(step => series[step] > 0 && series.IsDeclaredClosed(step)).ToList()
            is [var first, ..] steps
            ? new(
                DoubtKind.CountsWhileClosed,
                $"{Wording.Count(steps.Sum(step => series[step]!.Value))} were counted while it is listed as closed, first on {Wording.Time(series.Grid, first)}. They stand in its totals.",
                "Correct the closures or, if the counts are not real, list them with --outages."
            )
            : null;

    private Doubt? Flagged(FlagKind kind, List<Flag> flags)
    {
        double Counted(Flag flag) => flag.Stretch.Steps().Sum(step => series[step] ?? 0);
        var worst = flags.MaxBy(flag => kind == FlagKind.Spike ? Counted(flag) : flag.Stretch.Length)!;
        string Detail(string noun, string what) =>
            $"{Wording.Plural(flags.Count, noun)}{what}{(flags.Count > 1 ? ", the largest" : ",")} from {Wording.Time(series.Grid, worst.Stretch.Start)}. {worst.Detail}";
        const string IfNotReal = "If the counts are not real, list them with --outages. The flags table has the times.";
        return kind switch
        {
            FlagKind.DeadCounter => new(
                DoubtKind.DeadCounter,
                Detail("run", " of zeros too long to be likely"),
                "Unless it was shut (--closed), its total is too low: list the zeros with --outages, or set deadAsOutage."
            ),
            FlagKind.StuckValue => new(DoubtKind.StuckValue, Detail("run", " of one value"), IfNotReal),
            FlagKind.LevelShift => new(
                DoubtKind.LevelShift,
                Detail("lasting change", " of level"),
                "Check whether the counter was moved or replaced before comparing totals across that date."
            ),
            _ when flags.Sum(Counted) >= NotableShare * series.Counted / years.Count => new(
                DoubtKind.Spike,
                Detail("spike", ""),
                IfNotReal
            ),
            _ => null,
        };
    }
}
