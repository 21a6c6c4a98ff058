namespace ServerlessForecast.Core.Imputation;

/// <summary>The estimate of one missing step.</summary>
/// <param name="Draws">
/// Possible counts. The draws at one index, over all steps, are one possible course of the series, so their sums
/// carry the dependence between steps.
/// </param>
internal readonly record struct StepFill(int Step, double Mean, double[] Draws);
