using System.Numerics.Tensors;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>A site's latest daily residuals: the little that is needed to find sites like it.</summary>
/// <param name="FirstDay">The number of the first day, on a count that all sites of one interval share.</param>
/// <param name="Days">The logarithm of each day's count over the level around it.</param>
public sealed record DonorSignature(int FirstDay, ReadOnlyMemory<float> Days)
{
    /// <summary>Two years, which bounds the memory of matching many sites.</summary>
    private const int MostDays = 730;

    internal static DonorSignature Of(SeasonalDecomposition decomposition, Tally[] tallies)
    {
        var residuals = ResidualScales.Of(tallies, decomposition.Days);
        var days = decomposition.Days.TakeLast(MostDays).ToList();
        var (grid, start) = (decomposition.Series.Grid, decomposition.Series.Grid.LocalAt(days[0].Start));
        var first = grid.Interval.IsSubDaily
            ? start.Date.ToDateOnly().DayNumber
            : (int)grid.Interval.StepsBetween(new(1700, 1, 1, 0, 0), start);
        return new DonorSignature(first, days.Select(day => (float)residuals.Day[day.Start]).ToArray());
    }

    /// <summary>The cosine between two sites' days, over those that both span.</summary>
    internal double CosineSimilarity(DonorSignature other)
    {
        var first = Math.Max(FirstDay, other.FirstDay);
        var length = Math.Min(FirstDay + Days.Length, other.FirstDay + other.Days.Length) - first;
        if (length <= 0)
        {
            return 0;
        }

        var cosine = TensorPrimitives.CosineSimilarity(
            Days.Span.Slice(first - FirstDay, length),
            other.Days.Span.Slice(first - other.FirstDay, length)
        );
        return float.IsNaN(cosine) ? 0 : cosine;
    }
}
