using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A series' outages, and which of them have enough counts in or near their year to be filled.</summary>
internal sealed class Outages
{
    /// <summary>A year with no counts is filled only if its outages lie this close to another year's.</summary>
    private const double NearDays = 92;

    /// <param name="years">The steps of each year. The year is the unit so that its months always add up to it.</param>
    public Outages(CountSeries series, Stretch[] years)
    {
        var (counts, perDay) = (series.Schedule.Counts, series.Grid.Interval.StepsPerDay);
        int Counted(Stretch steps) => steps.Length - counts.AsSpan(steps.Start, steps.Length).Count(double.NaN);
        var reach = (int)Math.Ceiling(NearDays * perDay);
        bool IsNear(Stretch outage) =>
            Counted(
                new Stretch(outage.End - 1 - reach, outage.Start + reach + 1).Intersect(new Stretch(0, series.Length))
            ) > 0;

        // A few steps at New Year are often the tail of last year's file, and no evidence of a year.
        IsUnfilled = new bool[series.Length];
        foreach (var year in years.Where(year => Counted(year) < perDay / 4))
        {
            var outages = year.Where(t => series.StateAt(t) == StepState.Outage).ToList();
            foreach (var outage in outages.TrueForAll(IsNear) ? [] : outages)
            {
                IsUnfilled.AsSpan(outage.Start, outage.Length).Fill(true);
            }
        }

        // An outage starts and ends where a count was due. One in a closure that nobody declared is still an outage.
        bool IsDue(int t) => series.StateAt(t) != StepState.Unwatched && !series.IsDeclaredClosed(t);
        Gaps =
        [
            .. from run in Stretch.Where(series.Length, t => double.IsNaN(counts[t]))
            from part in Parts(run.Where(IsDue))
            select part,
        ];
    }

    /// <summary>For each step, whether it is an outage that is left without a fill.</summary>
    public bool[] IsUnfilled { get; }

    /// <summary>Each is filled throughout, or not at all.</summary>
    public Stretch[] Gaps { get; }

    public bool IsFilled(Stretch gap) => !IsUnfilled.AsSpan(gap.Start, gap.Length).Contains(true);

    /// <summary>Joins the pieces of one run without counts, but for where the filling stops or starts.</summary>
    private IEnumerable<Stretch> Parts(IEnumerable<Stretch> pieces)
    {
        int[] steps = [.. pieces.SelectMany(piece => piece.Steps())];
        return Stretch
            .Split(steps.Length, i => IsUnfilled[steps[i]])
            .Select(part => new Stretch(steps[part.Start], steps[part.End - 1] + 1));
    }
}
