using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Applies a method with regard to the states of the steps. The method itself sees only plain counts: those of the
/// open times, with the known sums shared out.
/// </summary>
internal sealed class Imputer(IFillMethod method, params string[] seeds)
{
    /// <summary>Fills the outages within some stretches by the method or, with the reason, by the mean.</summary>
    /// <param name="series">Has a count or a known sum.</param>
    /// <param name="stretches">In order.</param>
    public (IEnumerable<StepFill> Steps, string? FallbackReason) Fill(
        CountSeries series,
        IEnumerable<Stretch> stretches,
        int draws
    )
    {
        Stretch[] outages = [.. stretches.SelectMany(each => each.Where(t => series.StateAt(t) == StepState.Outage))];
        if (outages.Length == 0)
        {
            return ([], null);
        }

        var random = Seeds.For([.. seeds, $"{series.Length} {series.Summary.Observed}"]);
        var (fills, fallback) = FillOrFallBack(Disaggregation.OpenCounts(series), outages, draws, random);
        return (series.Schedule.IsPlain ? fills : WhereOpen(series.Schedule, fills, random), fallback);
    }

    private (IEnumerable<StepFill>, string?) FillOrFallBack(
        CountSeries open,
        Stretch[] outages,
        int draws,
        Random random
    )
    {
        try
        {
            UnsuitableHistoryException.ThrowIfTooSparse(open);
            return (method.Fill(open, outages, draws, random), null);
        }
        catch (UnsuitableHistoryException unsuitable)
        {
            return (new LevelUncertainty(new MeanFill()).Fill(open, outages, draws, random), unsuitable.Message);
        }
    }

    /// <summary>
    /// A draw keeps its place among the possible dates of a closure until the site is surely open again.
    /// </summary>
    private static IEnumerable<StepFill> WhereOpen(Schedule schedule, IEnumerable<StepFill> fills, Random random)
    {
        double[]? uniforms = null;
        foreach (var fill in fills)
        {
            var chance = schedule.ChanceOpen(fill.Step);
            uniforms = chance == 1 ? null : uniforms ?? Array.ConvertAll(fill.Draws, _ => random.NextDouble());
            yield return uniforms is null ? fill : fill.WithChance(chance, uniforms);
        }
    }
}
