using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Carries a long run of zeros that does not recur, and is taken as real, into the gaps inside it or next to it.
/// </summary>
/// <remarks>
/// The rule was written after seeing the false zeros of the sets in docs/benchmarks.md, "Filling gaps".
/// </remarks>
/// <param name="runs">The implausible runs of zeros.</param>
internal sealed class ZeroRuns(SeasonalDecomposition decomposition, Stretch[] runs)
{
    /// <summary>
    /// Zeros where fewer counts than this were expected, as overnight, do not show that a run went on.
    /// </summary>
    private const double LeastExpected = 5;

    /// <summary>
    /// Scales each fill by the chance that the site was counting, and empties that share of its draws.
    /// </summary>
    public IEnumerable<StepFill> Apply(IEnumerable<StepFill> fills, Random random)
    {
        var (gaps, next) = (decomposition.Series.Gaps().ToList(), 0);
        var (chanceAt, uniforms) = ((Func<int, double>?)null, Array.Empty<double>());
        foreach (var fill in fills)
        {
            if (next < gaps.Count && gaps[next].Start <= fill.Step)
            {
                next = gaps.FindIndex(next, gap => gap.End > fill.Step) + 1;
                chanceAt = ChanceOfCounting(gaps[next - 1]);
                uniforms = chanceAt is null ? uniforms : Array.ConvertAll(fill.Draws, _ => random.NextDouble());
            }

            yield return chanceAt is null ? fill : fill.WithChance(chanceAt(fill.Step), uniforms);
        }
    }

    /// <summary>Null for a gap that no run touches.</summary>
    private Func<int, double>? ChanceOfCounting(Stretch gap)
    {
        var run = Array.Find(runs, each => each.Start <= gap.End && gap.Start <= each.End);
        bool IsShut(int from, int to) =>
            from < to
            && decomposition.Sum(new Stretch(from, to), step => decomposition.Shape[step]).Expected >= LeastExpected;

        // With zeros on one side only, the run ends in the gap. Its length has a scale-free prior, under which a run
        // that has lasted L goes on for t more with the chance L / (L + t).
        double HasEnded(double into, int lasted) =>
            into / (lasted + into) / (gap.Length / (lasted + (double)gap.Length));
        return run.Length == 0
            ? null
            : (IsShut(run.Start, gap.Start), IsShut(gap.End, run.End)) switch
            {
                (true, true) => _ => 0.5 * Math.Pow((double)gap.Length / run.Length, 2),
                (true, false) => step => HasEnded(step - gap.Start + 0.5, gap.Start - run.Start),
                (false, true) => step => HasEnded(gap.End - step - 0.5, run.End - gap.End),
                _ => null,
            };
    }
}
