using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>A value that holds from one instant up to another, in seconds of Unix time.</summary>
internal readonly record struct CovariateSpan(long Start, long End, double Value);

/// <param name="Spans">In time order.</param>
internal sealed record CovariateColumn(string Name, IReadOnlyList<CovariateSpan> Spans)
{
    /// <summary>Each step gets the average of the values that overlap it, weighted by time.</summary>
    public Covariate OnGrid(TimeGrid grid, int steps)
    {
        var (values, first, end) = (new double?[steps], 0, grid.InstantAt(0).ToUnixTimeSeconds());
        for (var step = 0; step < steps; step++)
        {
            (var start, end) = (end, grid.InstantAt(step + 1).ToUnixTimeSeconds());
            while (first < Spans.Count && Spans[first].End <= start)
            {
                first++;
            }

            double sum = 0,
                seconds = 0;
            for (var i = first; i < Spans.Count && Spans[i].Start < end; i++)
            {
                var overlap = Math.Max(0, Math.Min(end, Spans[i].End) - Math.Max(start, Spans[i].Start));
                (sum, seconds) = (sum + (overlap * Spans[i].Value), seconds + overlap);
            }

            values[step] = seconds > 0 ? sum / seconds : null;
        }

        return new Covariate(Name, values);
    }
}
