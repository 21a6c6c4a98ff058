namespace ServerlessForecast.Core.Clustering;

/// <summary>
/// Soft dynamic time warping (Cuturi and Blondel 2017) with a squared cost, inside a Sakoe–Chiba band.
/// </summary>
/// <param name="Band">The most steps by which one series may be moved against the other.</param>
/// <param name="Smoothing">γ, on the scale of one step's cost. At 0 it would be plain time warping.</param>
internal readonly record struct SoftDtw(int Band, double Smoothing)
{
    /// <summary>
    /// The divergence of Blondel, Mensch and Vert (2021), which is zero for equal series. It is not proven to be
    /// positive for this cost, so it is cut at zero.
    /// </summary>
    public double Divergence(double[] x, double[] y) => Math.Max(0, Cost(x, y) - ((Cost(x, x) + Cost(y, y)) / 2));

    /// <summary>−γ log Σ exp(−cost / γ) over the alignments of two series of one length.</summary>
    public double Cost(double[] x, double[] y)
    {
        var (above, row) = (new double[y.Length + 2], new double[y.Length + 2]);
        above.AsSpan(1).Fill(double.PositiveInfinity);
        for (var i = 1; i <= x.Length; i++)
        {
            var (first, last) = (Math.Max(1, i - Band), Math.Min(y.Length, i + Band));
            row[first - 1] = row[last + 1] = double.PositiveInfinity;
            for (var j = first; j <= last; j++)
            {
                var difference = x[i - 1] - y[j - 1];
                row[j] = (difference * difference) + SoftMinimum(above[j - 1], above[j], row[j - 1]);
            }

            (above, row) = (row, above);
        }

        return above[y.Length];
    }

    private double SoftMinimum(double a, double b, double c)
    {
        var least = Math.Min(a, Math.Min(b, c));
        var sum =
            Math.Exp((least - a) / Smoothing) + Math.Exp((least - b) / Smoothing) + Math.Exp((least - c) / Smoothing);
        return least - (Smoothing * Math.Log(sum));
    }
}
