using ServerlessForecast.Core.Models.Profiles;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Exponentially weighted ratios of the counts to the seasonal profile: the level, and others of shorter and longer
/// half-life.
/// </summary>
/// <param name="start">The level until the profile has seen one cycle.</param>
/// <param name="overall">The level to shrink towards when there have been almost no events.</param>
internal sealed class MovingLevels(SeasonalScales scales, double start, double overall)
{
    /// <summary>In events: shrinks each other level towards the main one, so that a quiet hour is no signal.</summary>
    private const double Strength = 4;

    /// <summary>Half an event, which only keeps the main level above zero.</summary>
    private const double LevelStrength = 0.5;

    /// <summary>The prior weight of a short level at the next step. It halves as the lead grows.</summary>
    private const double ShortLevelPrior = 0.25;

    private readonly double[] decays =
    [
        .. scales.OtherHalfLives.Append(scales.LevelHalfLife).Select(halfLife => Math.Pow(0.5, 1 / halfLife)),
    ];
    private readonly Tally[] tallies = new Tally[scales.OtherHalfLives.Length + 1];
    private readonly double[] ratios = [.. scales.OtherHalfLives.Select(_ => 1.0)];
    private readonly int mediumTerm = Math.Min(2, scales.OtherHalfLives.Length - 1);
    private int observed;

    public double Level { get; private set; } = start;

    /// <summary>Each other level divided by <see cref="Level"/>.</summary>
    public ReadOnlySpan<double> Ratios => ratios;

    /// <summary>One of middling half-life among them.</summary>
    public double MediumTermRatio => ratios[mediumTerm];

    /// <summary>Before any data, a short half-life is trusted for leads of about its own length.</summary>
    public IEnumerable<Signal> Signals =>
        scales.OtherHalfLives.Select(halfLife => new Signal(
            FormattableString.Invariant($"level_{halfLife:0.#}").Replace('.', '_'),
            lead => halfLife > scales.LevelHalfLife ? 0 : ShortLevelPrior * Math.Pow(0.5, (lead - 1) / (2 * halfLife))
        ));

    /// <param name="elapsed">The steps since the last count. A level grows stale in an outage.</param>
    public void Observe(Tally tally, int elapsed)
    {
        for (var i = 0; i < tallies.Length; i++)
        {
            tallies[i] = ((elapsed == 1 ? decays[i] : Math.Pow(decays[i], elapsed)) * tallies[i]) + tally;
        }

        Level =
            ++observed < (scales.IsYearly ? scales.Cycle / 2 : scales.Cycle)
                ? Level
                : tallies[^1].Ratio(overall, LevelStrength);
        for (var i = 0; i < ratios.Length; i++)
        {
            ratios[i] = tallies[i].Ratio(Level, Strength) / Level;
        }
    }
}
