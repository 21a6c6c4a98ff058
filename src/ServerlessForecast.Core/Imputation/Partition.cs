using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>
/// A series cut into consecutive stretches, such as its months, each adding up its counts and its fills. A known sum
/// is a count of the stretch that holds it. Only where it is split do its steps need their shares.
/// </summary>
internal sealed class Partition
{
    private readonly CountSeries series;
    private readonly StretchSums fills;
    private readonly double[] counted;
    private readonly bool[] isInWholeSum;

    /// <param name="stretches">In order, and together the whole series.</param>
    /// <param name="kept">How many of each stretch's draws to keep.</param>
    public Partition(CountSeries series, Stretch[] stretches, int kept = 0)
    {
        (this.series, fills) = (series, new StretchSums(stretches, kept));
        (counted, isInWholeSum) = (new double[stretches.Length], new bool[series.Length]);
        var counts = series.Values;
        for (int i = 0, next = 0; i < stretches.Length; i++)
        {
            for (var t = stretches[i].Start; t < stretches[i].End; t++)
            {
                counted[i] += double.IsNaN(counts[t]) ? 0 : counts[t];
            }

            for (
                ;
                next < series.Sums.Count && series.Sums[next] is var sum && sum.Steps.Start < stretches[i].End;
                next++
            )
            {
                if (sum.Steps.End <= stretches[i].End)
                {
                    counted[i] += series.Remainder(sum);
                    isInWholeSum.AsSpan(sum.Steps.Start, sum.Steps.Length).Fill(true);
                }
            }
        }
    }

    public bool Splits(KnownSum sum) => !isInWholeSum[sum.Steps.Start];

    /// <param name="fill">Of an outage or a known sum, and later than those before.</param>
    public void Add(StepFill fill)
    {
        if (!isInWholeSum[fill.Step])
        {
            fills.Add(fill);
        }
    }

    /// <summary>Call it after the last fill.</summary>
    /// <param name="isUnfilled">For each step, whether it is an outage that got no fill.</param>
    public IEnumerable<StretchTotal> Finish(bool[] isUnfilled) =>
        fills
            .Finish()
            .Select(
                (filled, i) =>
                {
                    var steps = fills.Stretches[i];
                    bool Has(StepState state) =>
                        Array.IndexOf(series.Schedule.States, state, steps.Start, steps.Length) >= 0;
                    var state =
                        filled is not null || Has(StepState.Outage) ? StepState.Outage
                        : Has(StepState.Counted) ? StepState.Counted
                        : Has(StepState.Unwatched) ? StepState.Unwatched
                        : StepState.Closed;
                    return new StretchTotal(
                        steps,
                        state,
                        counted[i],
                        isUnfilled.AsSpan(steps.Start, steps.Length).Contains(true)
                            ? null
                            : (filled?.Estimate ?? default).Plus(counted[i]),
                        Array.ConvertAll(filled?.Kept ?? [], draw => draw + counted[i]),
                        Has(StepState.Unwatched)
                    );
                }
            );
}

/// <param name="State">The first of outage, counted, unwatched and closed that any of its steps has.</param>
/// <param name="Total">Null if it holds an outage that got no fill.</param>
internal readonly record struct StretchTotal(
    Stretch Steps,
    StepState State,
    double Counted,
    Estimate? Total,
    double[] Draws,
    bool HasUnwatchedTime
);
