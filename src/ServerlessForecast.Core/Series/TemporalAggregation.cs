namespace ServerlessForecast.Core.Series;

/// <summary>
/// Sums a series to longer steps for the models, which must not see a fill that rests on later counts.
/// </summary>
internal static class TemporalAggregation
{
    /// <summary>
    /// Up to this share of a step's count, an estimate adds far less error than the count's own noise.
    /// </summary>
    private const double MostMissing = 0.1;

    /// <returns>The sums, with NaN for none, and the steps whose lack of one is known to be an outage.</returns>
    public static (double[] Sums, Stretch[] Outages) Of(CountSeries series, TimeGrid grid)
    {
        var layout = new CoarseSteps(series);
        var (steps, schedule) = (layout.Of(grid), series.Schedule);
        var sumsByStart = series.Sums.ToDictionary(sum => sum.Steps.Start);
        var (sums, isOutage) = (new double[steps.Length], new bool[steps.Length]);
        var profile = new (double Total, int Steps)[series.Grid.Interval.Season];
        var calendar = series.Calendar.Span;
        var missing = new List<int>();
        foreach (var (i, whole) in steps.Index())
        {
            var (inside, total, counted, expected) = (layout.Inside(whole), 0.0, 0, 0.0);
            foreach (var t in inside.Steps().Where(t => !double.IsNaN(schedule.Counts[t])))
            {
                ref var place = ref profile[calendar[t].Position];
                place = (place.Total + schedule.Counts[t], place.Steps + 1);
            }

            // The small constant weighs steps alike where nothing was ever counted.
            double Usual(int place) => (profile[place].Total + 1e-9) / profile[place].Steps;
            missing.Clear();
            for (var (t, sumEnd) = (inside.Start, 0); t < inside.End; t++)
            {
                if (sumsByStart.TryGetValue(t, out var sum) && sum.Steps.End <= inside.End)
                {
                    (total, sumEnd) = (total + sum.Total, sum.Steps.End);
                }

                if (t < sumEnd || series[t] is not null)
                {
                    total += t < sumEnd ? 0 : series.Values[t];
                    (counted, expected) = (counted + 1, expected + Usual(calendar[t].Position));
                }
                else if (schedule.States[t] != StepState.Unwatched && !calendar[t].IsDeclaredClosed)
                {
                    missing.Add(calendar[t].Position);
                    isOutage[i] |= !schedule.IsUnexplained(t) && schedule.States[t] != StepState.Closed;
                }
            }

            var added = missing.Sum(Usual) / expected;
            sums[i] =
                counted == 0 || !layout.Spans(whole) || !(added / (1 + added) <= MostMissing) ? double.NaN
                : series.Summary.IsWhole ? total + Math.Round(total * added)
                : total * (1 + added);
            isOutage[i] = double.IsNaN(sums[i]) && (isOutage[i] || counted > 0);
        }

        return (sums, [.. Stretch.Where(steps.Length, i => isOutage[i])]);
    }
}
