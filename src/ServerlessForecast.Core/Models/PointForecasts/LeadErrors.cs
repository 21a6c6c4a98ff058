using System.Numerics;

namespace ServerlessForecast.Core.Models.PointForecasts;

/// <summary>
/// The variance of a method's errors, as a·mean + b·mean² for each band of lead times: 1, 2, 3–4, 5–8 and so on. In
/// each band the variances sum to the squared errors, and a and b share that out between low and high forecasts.
/// </summary>
/// <param name="typical">A typical count, above zero.</param>
/// <param name="unit">The size of one event, which gives a Poisson count its variance.</param>
internal sealed class LeadErrors(double typical, double unit = 1)
{
    /// <summary>Fewer give too noisy a variance. A judgement.</summary>
    private const int LeastErrors = 12;

    private readonly Band[] bands = new Band[32];

    /// <summary>Records how a forecast, already cut at zero, turned out.</summary>
    /// <param name="lead">1 for the step after the origin.</param>
    public void Add(int lead, double mean, double count)
    {
        ref var band = ref bands[BandOf(lead)];
        var (weight, squaredError) = (1 / (typical + mean), (count - mean) * (count - mean));
        band.Size++;
        band.Plain.Add(squaredError, mean, 1);
        band.Weighted.Add(squaredError, mean, weight);
    }

    /// <summary>
    /// The variance about a mean. A band with few errors takes the last before it that has enough, and with no
    /// errors to go by the variance is the Poisson's.
    /// </summary>
    public double Variance(int lead, double mean)
    {
        var index = BandOf(lead);
        while (index > 0 && bands[index].Size < LeastErrors)
        {
            index--;
        }

        var (plain, weighted) = (bands[index].Plain, bands[index].Weighted);
        if (!(plain.Squares > 0))
        {
            return unit * mean;
        }

        // The plain and the weighted sums give two equations. Where errors exceed a Poisson's, a stays at least 1.
        var determinant = (plain.Squares * weighted.Means) - (weighted.Squares * plain.Means);
        var solved = ((plain.Errors * weighted.Means) - (weighted.Errors * plain.Means)) / determinant;
        var most = Math.Max(0, plain.Errors - (unit * plain.Means)) / plain.Squares;
        var b = determinant > 1e-9 * plain.Squares * weighted.Means ? Math.Clamp(solved, 0, most) : 0;
        var a = Math.Max(0, plain.Errors - (b * plain.Squares)) / plain.Means;
        return mean * (a + (b * mean));
    }

    private static int BandOf(int lead) => BitOperations.Log2((2 * (uint)lead) - 1);

    private struct Band
    {
        public int Size;
        public Sums Plain;
        public Sums Weighted;
    }

    private struct Sums
    {
        public double Errors;
        public double Means;
        public double Squares;

        public void Add(double squaredError, double mean, double weight)
        {
            Errors += weight * squaredError;
            Means += weight * mean;
            Squares += weight * mean * mean;
        }
    }
}
