namespace ServerlessForecast.Core.FillMethods;

/// <summary>The estimate of one missing step.</summary>
/// <param name="Draws">
/// Possible counts. The draws at one index, over all steps, are one possible course of the series, so their sums
/// carry the dependence between steps.
/// </param>
internal readonly record struct StepFill(int Step, double Mean, double[] Draws)
{
    /// <summary>This fill if the site is counting with some chance, and otherwise has zero.</summary>
    /// <param name="uniforms">
    /// For each draw, a number from 0 to 1. The site is counting where it is below the chance.
    /// </param>
    public StepFill WithChance(double chance, double[] uniforms) =>
        new(Step, chance * Mean, [.. Draws.Select((count, i) => uniforms[i] < chance ? count : 0)]);
}
