namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// Exponential smoothing of the non-zero counts and of the gaps between them. The starting values stand for the
/// state after the first non-zero count. Only observed steps count towards a gap, so an outage leaves the rate alone.
/// </summary>
internal sealed record CrostonSmoother(
    CrostonVariant Variant,
    double SizeWeight,
    double GapWeight,
    double StartSize,
    double StartGap
)
{
    /// <summary>Writes the rate forecast for each step, from the counts before it.</summary>
    public void Rates(ReadOnlySpan<double> counts, Span<double> rates)
    {
        var factor = Variant == CrostonVariant.Sba ? 1 - (GapWeight / 2) : 1;
        var (size, gap, elapsed, hasStarted) = (StartSize, StartGap, 0, false);
        var rate = factor * size / gap;
        for (var t = 0; t < counts.Length; t++)
        {
            rates[t] = rate;
            elapsed += double.IsNaN(counts[t]) ? 0 : 1;
            if (counts[t] > 0)
            {
                if (hasStarted)
                {
                    size += SizeWeight * (counts[t] - size);
                    gap += GapWeight * (elapsed - gap);
                    rate = factor * size / gap;
                }

                (elapsed, hasStarted) = (0, true);
            }
        }
    }
}
