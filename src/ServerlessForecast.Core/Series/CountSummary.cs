namespace ServerlessForecast.Core.Series;

/// <summary>Statistics of a series' observed counts.</summary>
/// <param name="Observed">The number of observed steps.</param>
/// <param name="Zeros">How many of them are zero.</param>
/// <param name="Total">Their sum.</param>
/// <param name="Variance">Their sample variance; 0 with fewer than two.</param>
/// <param name="IsWhole">Whether all are whole numbers.</param>
public readonly record struct CountSummary(int Observed, int Zeros, double Total, double Variance, bool IsWhole)
{
    /// <summary>The mean; 0 when nothing was observed.</summary>
    public double Mean => Observed == 0 ? 0 : Total / Observed;

    internal static CountSummary Of(ReadOnlySpan<double> values)
    {
        // Squares are taken about the first count, which keeps them small and makes a constant's variance exactly 0.
        var (observed, zeros, isWhole) = (0, 0, true);
        double total = 0,
            first = 0,
            shifted = 0,
            squares = 0;
        foreach (var value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            first = observed++ == 0 ? value : first;
            zeros += value == 0 ? 1 : 0;
            isWhole &= value == Math.Floor(value);
            total += value;
            shifted += value - first;
            squares += (value - first) * (value - first);
        }

        var variance = observed < 2 ? 0 : Math.Max(0, squares - (shifted * shifted / observed)) / (observed - 1);
        return new CountSummary(observed, zeros, total, variance, isWhole);
    }
}
