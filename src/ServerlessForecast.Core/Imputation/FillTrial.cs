using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>Hides observed stretches, refits without them, and compares the fills with what was hidden.</summary>
/// <remarks>
/// A cross-validation by blocks. The constants trade cost against precision, and were not fitted to data.
/// </remarks>
public static class FillTrial
{
    // Each round refits every method, and the draws need give only one interval.
    private const int Rounds = 2;
    private const int Draws = 200;

    /// <summary>
    /// Each length hides this share of the counts in a round. Hiding more would test a poorer series.
    /// </summary>
    private const double Share = 0.06;

    /// <summary>Of each length in a round, so that short ones do not riddle the series.</summary>
    private const int MostStretches = 24;

    /// <summary>A length is tried only if the counts are this many times as long.</summary>
    private const int LeastCountsPerHidden = 6;

    /// <summary>Ends the search where outages leave little room.</summary>
    private const int AttemptsPerStretch = 50;

    /// <summary>Every method is tried on the same stretches.</summary>
    /// <param name="seed">As <see cref="FillOptions.Seed"/>.</param>
    /// <returns>A score for each length of stretch and each method.</returns>
    public static IReadOnlyList<FillScore> Run(CountSeries series, IReadOnlyList<FillMethod> methods, string seed = "")
    {
        var imputers = methods
            .Select(method => (method.Name, Imputer: new Imputer(method.For(series), seed, method.Name)))
            .ToList();
        var outcomes = new List<Outcome>();
        for (var round = 0; round < Rounds; round++)
        {
            var hidden = Choose(series, Seeds.For(seed, $"trial {round}"));
            outcomes.AddRange(
                hidden.Count == 0 ? [] : imputers.SelectMany(each => Try(series, hidden, each.Name, each.Imputer))
            );
        }

        return
        [
            .. from outcome in outcomes
            group outcome by (outcome.Method, outcome.Steps) into same
            let total = same.Sum(each => each.Total)
            orderby same.Key.Steps
            select new FillScore(
                same.Key.Method,
                same.Key.Steps,
                same.Count(),
                Math.Sqrt(same.Sum(each => each.SquaredError) / same.Sum(each => each.Counts)),
                total > 0 ? same.Sum(each => Math.Abs(each.Estimate.Mean - each.Total)) / total : null,
                same.Average(each => each.Estimate.Q05 <= each.Total && each.Total <= each.Estimate.Q95 ? 1.0 : 0),
                same.Max(each => each.FallbackReason)
            ),
        ];
    }

    private static IEnumerable<Outcome> Try(CountSeries series, List<Stretch> hidden, string method, Imputer imputer)
    {
        bool IsCounted(int step) => series.StateAt(step) == StepState.Counted;
        Stretch[] counted = [.. hidden.SelectMany(stretch => stretch.Where(IsCounted))];
        var (fills, fallback) = imputer.Fill(series.Without(counted), counted, Draws);
        var (sums, means) = (new StretchSums(hidden), new double[series.Length]);
        foreach (var fill in fills)
        {
            sums.Add(fill);
            means[fill.Step] = fill.Mean;
        }

        return hidden.Zip(sums.Finish(), (stretch, sum) =>
        {
            int[] steps = [.. stretch.Steps().Where(IsCounted)];
            return new Outcome(
                method,
                stretch.Length,
                steps.Length,
                steps.Sum(step => series[step]!.Value),
                steps.Sum(step => Math.Pow(means[step] - series[step]!.Value, 2)),
                sum?.Estimate ?? default,
                fallback
            );
        });
    }

    /// <summary>
    /// Stretches that hold counts and no outage or known sum, with none next to them either. They may span closed or
    /// unwatched times, as a real outage does.
    /// </summary>
    private static List<Stretch> Choose(CountSeries series, Random random)
    {
        var interval = series.Grid.Interval;
        int[] lengths =
            interval.IsSubDaily ? [interval.Season, interval.ShortSeason, Math.Max(1, interval.ShortSeason / 4), 1]
            : interval.HasWeeklySeason ? [28, 7, 1]
            : [Math.Max(1, interval.Season / 4), 1];
        var states = series.Schedule.States;
        bool[] isFree =
        [
            .. states.Select((state, t) => series[t] is not null || state is StepState.Closed or StepState.Unwatched),
        ];
        var chosen = new List<Stretch>();
        foreach (
            var length in lengths.Distinct().Where(length => LeastCountsPerHidden * length <= series.Summary.Observed)
        )
        {
            var wanted = Math.Clamp((int)(Share * series.Summary.Observed / length), 1, MostStretches);
            for (var attempt = 0; attempt < AttemptsPerStretch * MostStretches && wanted > 0; attempt++)
            {
                var start = random.Next(1, series.Length - length);
                if (
                    !isFree.AsSpan(start - 1, length + 2).Contains(false)
                    && Array.IndexOf(states, StepState.Counted, start, length) >= 0
                )
                {
                    isFree.AsSpan(start, length).Clear();
                    chosen.Add(new Stretch(start, start + length));
                    wanted--;
                }
            }
        }

        return [.. chosen.OrderBy(stretch => stretch.Start)];
    }

    private sealed record Outcome(
        string Method,
        int Steps,
        int Counts,
        double Total,
        double SquaredError,
        Estimate Estimate,
        string? FallbackReason
    );
}
