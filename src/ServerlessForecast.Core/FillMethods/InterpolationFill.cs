using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// The usual fix: a straight line across each gap, here with the series' own ratio of variance to mean.
/// </summary>
internal sealed class InterpolationFill : IFillMethod
{
    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        var means = new double[series.Length];
        foreach (var gap in series.Gaps())
        {
            var (before, after) = (
                gap.Start > 0 ? series[gap.Start - 1] : null,
                gap.End < series.Length ? series[gap.End] : null
            );
            var (from, to) = ((before ?? after)!.Value, (after ?? before)!.Value);
            foreach (var step in gap.Steps())
            {
                means[step] = from + ((to - from) * (step - gap.Start + 1) / (gap.Length + 1));
            }
        }

        var spread = series.Summary.Mean > 0 ? series.Summary.Variance / series.Summary.Mean : 0;
        return Copula.Draw(
            series,
            gaps,
            step => CountDistribution.FromMoments(means[step], spread * means[step]),
            draws,
            random
        );
    }
}
