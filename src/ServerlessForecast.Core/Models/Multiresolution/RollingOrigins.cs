using System.Numerics;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>Origins near the end of a history, from which candidates forecast the counts that follow.</summary>
/// <param name="Counts">The history, with NaN in a gap.</param>
/// <param name="Lengths">The steps before each origin, ascending.</param>
internal sealed record RollingOrigins(double[] Counts, int[] Lengths, int Horizon)
{
    /// <summary>Writes the forecasts from the origin with an index.</summary>
    public delegate void Forecaster(int origin, Span<double> ahead);

    /// <summary>
    /// Up to so many origins, as many counts apart as <paramref name="spacing"/> or as fit into the last quarter of the
    /// counts. The last leaves room for the horizon, which is cut to an eighth of them.
    /// </summary>
    public static RollingOrigins In(double[] counts, int number, int horizon, int spacing)
    {
        var observed = Examples.Steps(counts, 0);
        horizon = Math.Clamp(observed.Length / 8, 1, horizon);
        var room = Math.Max(0, (observed.Length / 4) - horizon);
        spacing = Math.Clamp(room / Math.Max(1, number - 1), 1, spacing);
        var back = Enumerable.Range(0, Math.Min(number, 1 + (room / spacing))).Reverse();
        return new RollingOrigins(counts, [.. back.Select(i => observed[^(horizon + (i * spacing))])], horizon);
    }

    /// <summary>Forecast minus count, by origin and then by lead time. Gaps are left out.</summary>
    public List<double> Errors(Forecaster forecaster)
    {
        var (errors, ahead) = (new List<double>(Lengths.Length * Horizon), new double[Horizon]);
        foreach (var (origin, length) in Lengths.Index())
        {
            forecaster(origin, ahead);
            for (var h = 0; h < Horizon; h++)
            {
                if (!double.IsNaN(Counts[length + h]))
                {
                    errors.Add(ahead[h] - Counts[length + h]);
                }
            }
        }

        return errors;
    }

    /// <summary>Lower is better.</summary>
    public double Score(SelectionCriterion criterion, List<double> errors, int weights) =>
        criterion switch
        {
            SelectionCriterion.Aic => (2 * Counts.Length * Math.Log(errors.Average(Math.Abs))) + (2 * (weights + 1)),
            SelectionCriterion.Mae => errors.Average(Math.Abs),
            SelectionCriterion.Mre => MeanRootError(errors),
            _ => Math.Sqrt(errors.Average(error => error * error)),
        };

    /// <summary>Low forecasts have real roots and high ones imaginary roots, so no bias is an angle of π / 4.</summary>
    private static double MeanRootError(List<double> errors)
    {
        var root = new Complex(
            errors.Average(error => Math.Sqrt(Math.Max(0, -error))),
            errors.Average(error => Math.Sqrt(Math.Max(0, error)))
        );
        return root.Magnitude + Math.Abs(1 - (4 * root.Phase / Math.PI));
    }
}
