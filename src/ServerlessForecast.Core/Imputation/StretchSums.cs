using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>Adds up the fills of each of some stretches, draw by draw, as they pass in order.</summary>
/// <param name="kept">How many of each stretch's draws to keep.</param>
internal sealed class StretchSums(IReadOnlyList<Stretch> stretches, int kept = 0)
{
    private readonly (Estimate Estimate, double[] Kept)?[] sums = new (Estimate, double[])?[stretches.Count];
    private double[]? draws;
    private double mean;
    private int current;

    public IReadOnlyList<Stretch> Stretches => stretches;

    public void Add(StepFill fill)
    {
        while (current < stretches.Count && stretches[current].End <= fill.Step)
        {
            Close();
        }

        if (current < stretches.Count && stretches[current].Start <= fill.Step)
        {
            draws ??= new double[fill.Draws.Length];
            Lanes.AddScaled(fill.Draws, 1, draws);
            mean += fill.Mean;
        }
    }

    /// <summary>
    /// For each stretch, its fills' sum and first draws, or null if it has none. Call it after the last fill.
    /// </summary>
    public IReadOnlyList<(Estimate Estimate, double[] Kept)?> Finish()
    {
        while (current < stretches.Count)
        {
            Close();
        }

        return sums;
    }

    private void Close()
    {
        sums[current++] = draws is null ? null : (Estimate.Of(mean, draws), draws[..kept]);
        (draws, mean) = (null, 0);
    }
}
