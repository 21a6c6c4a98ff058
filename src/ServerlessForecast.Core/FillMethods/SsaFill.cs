using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Models.Singular;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// An <see cref="IteratedReconstruction"/> from the seasonal profile. Left to converge, it would wear a noisy series'
/// long gaps down to the mean. So it is first tried on hidden counts, which say when to stop and how wrong it is.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
internal sealed class SsaFill(SsaSettings settings) : IFillMethod
{
    /// <summary>That is 255 sweeps.</summary>
    private const int MostRounds = 8;

    /// <summary>Enough to measure the errors by, without making the series much poorer.</summary>
    private const double HiddenShare = 0.15;

    /// <summary>No hidden stretch takes more than this part of what is hidden, so that there are several.</summary>
    private const int LeastStretches = 3;

    /// <summary>Ends the search where little is left to hide.</summary>
    private const int MostAttempts = 5000;

    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(series);

        // The window and rank of a drifting recurrence are those of a short segment, and do not suit the whole.
        var (completed, slots) = (CompletedSeries.Of(series), ClockSlots.Of(series));
        var wanted = settings.Drifts ? new SsaSettings(false, null, null) : settings;
        var space = RecurrentFit.Choose(completed, wanted, new Validation(completed)).Space;
        IEnumerable<double[]> Rounds(double[] counts) =>
            IteratedReconstruction.Rounds(
                counts,
                CompletedSeries.Fill(counts, series.Grid.Interval),
                space.Window,
                space.Rank
            );

        var (counts, poorer) = (slots.Counts, Hide(slots.Counts, gaps, random));
        int[] hidden = [.. Enumerable.Range(0, counts.Length).Where(t => !counts[t].Equals(poorer[t]))];
        var (round, trial) = Rounds(poorer)
            .Take(MostRounds)
            .Index()
            .MinBy(each => hidden.Sum(t => Math.Pow(each.Item[t] - counts[t], 2)));
        var errors = new LeadErrors(series.Summary.Mean, series.Unit);
        Array.ForEach(hidden, t => errors.Add(1, trial[t], counts[t]));

        var (means, limit) = (Rounds(counts).ElementAt(round), new GrowthLimit(series));
        CountDistribution At(int step)
        {
            var mean = means[slots.OfStep[step]];
            var variance = Math.Min(errors.Variance(1, mean), limit.Variance(mean));
            return CountDistribution.FromMoments(mean, variance, series.Unit);
        }

        return Copula.Draw(series, gaps, At, draws, random);
    }

    /// <summary>The counts without some more stretches, which are as long as the real gaps.</summary>
    private static double[] Hide(double[] counts, IReadOnlyList<Stretch> gaps, Random random)
    {
        var (poorer, wanted) = ((double[])counts.Clone(), (int)(HiddenShare * counts.Count(double.IsFinite)));
        for (var (attempt, left) = (0, wanted); left > 0 && attempt < MostAttempts; attempt++)
        {
            var length = Math.Min(gaps[random.Next(gaps.Count)].Length, Math.Max(1, wanted / LeastStretches));
            var stretch = poorer.AsSpan(random.Next(counts.Length - length + 1), length);
            left -= length - stretch.Count(double.NaN);
            stretch.Fill(double.NaN);
        }

        return poorer;
    }
}
