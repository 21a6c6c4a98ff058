using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Clusters;

/// <summary>
/// Turns what similar sites do into what one site does: by its level, and by factors for the hour, the kind of day and
/// the two together. Each factor stays near 1 until the site's counts say otherwise.
/// </summary>
internal sealed class SiteScaling
{
    /// <summary>
    /// The κ that the coming days' weather adds. With less, the intervals were too narrow on Bonn's busy counters.
    /// </summary>
    private const double StepDispersion = 0.1;

    /// <summary>The κ of a whole day, whose steps' errors partly cancel.</summary>
    private const double DayDispersion = 0.05;

    /// <summary>Jeffreys' prior for a rate, which keeps a site of zeros from being certain.</summary>
    private const double PriorEvents = 0.5;

    /// <summary>The level and the factors rest on this many of the latest weeks of counts.</summary>
    private const int MostWeeks = 8;

    private readonly int cycle;
    private readonly double level;
    private readonly double events;
    private readonly List<GammaFactor> factors = [];

    /// <param name="exposures">What the similar sites did at each step, above zero and on any scale.</param>
    public SiteScaling(CountSeries history, double[] exposures)
    {
        var interval = history.Grid.Interval;
        cycle = Slot.CycleOf(interval);
        int[] steps =
        [
            .. Enumerable
                .Range(0, history.Length)
                .Where(t => history[t] is not null)
                .TakeLast(MostWeeks * interval.Season),
        ];
        var slots = Array.ConvertAll(steps, t => Slot.Of(history.Calendar.Span[t], cycle));
        var counts = Array.ConvertAll(steps, t => history.Values[t]);
        events = counts.Sum() + PriorEvents;
        level = events / steps.Sum(t => exposures[t]);
        var means = Array.ConvertAll(steps, t => level * exposures[t]);

        // What one day shows of a class is weighed by its quasi-likelihood, since those steps share their weather.
        void Add(Func<Slot, int> classOf, double dispersion)
        {
            var evidence = Enumerable
                .Range(0, steps.Length)
                .AggregateBy(
                    i => (Class: classOf(slots[i]), Day: steps[i] / cycle),
                    default(Tally),
                    (sum, i) => sum + new Tally(counts[i], means[i])
                )
                .AggregateBy(
                    day => day.Key.Class,
                    default(Tally),
                    (sum, day) => sum + (1 / (1 + (dispersion * day.Value.Expected)) * day.Value)
                );
            factors.Add(new GammaFactor(classOf, evidence.ToDictionary()));
            means = [.. means.Select((mean, i) => mean * factors[^1].At(slots[i]).Mean)];
        }

        int Hour(Slot slot) => slot.Time * interval.Minutes / GridInterval.Hour.Minutes;
        Add(slot => slot.Kind, DayDispersion);
        if (interval.IsSubDaily)
        {
            Add(Hour, StepDispersion);
            Add(slot => (2 * Hour(slot)) + slot.Kind, StepDispersion);
        }

        level *= events / means.Sum();
        Dispersion = StepDispersion + Distributions.Dispersion.ByMoments(counts, means);
    }

    /// <summary>The κ of a step about its true mean.</summary>
    public double Dispersion { get; }

    /// <summary>The variance allows for the uncertainty of the level and of each factor.</summary>
    public (double Mean, double Variance) Moments(CalendarStep step, double exposure)
    {
        var (slot, mean, relativeVariance) = (Slot.Of(step, cycle), level * exposure, 1 / events);
        foreach (var factor in factors.Select(factor => factor.At(slot)))
        {
            (mean, relativeVariance) = (mean * factor.Mean, relativeVariance + factor.Variance);
        }

        return (mean, mean + ((Dispersion + relativeVariance) * mean * mean));
    }
}
