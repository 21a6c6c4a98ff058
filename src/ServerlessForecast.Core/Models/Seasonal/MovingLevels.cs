using ServerlessForecast.Core.Models.Profiles;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Discounted ratios of the counts to the seasonal profile: the level, and others of shorter and longer memory.
/// </summary>
/// <param name="start">The level until the profile has seen one cycle.</param>
/// <param name="overall">The level to lean towards when there have been almost no events.</param>
internal sealed class MovingLevels(SeasonalScales scales, double start, double overall)
{
    private const double Strength = 4;

    private readonly double[] decays =
    [
        .. scales.OtherMemories.Append(scales.LevelMemory).Select(memory => Math.Pow(0.5, 1 / memory)),
    ];
    private readonly Tally[] tallies = new Tally[scales.OtherMemories.Length + 1];
    private readonly double[] ratios = [.. scales.OtherMemories.Select(_ => 1.0)];
    private readonly int lately = Math.Min(2, scales.OtherMemories.Length - 1);
    private int observed;

    public double Level { get; private set; } = start;

    /// <summary>Each other level divided by <see cref="Level"/>.</summary>
    public ReadOnlySpan<double> Ratios => ratios;

    /// <summary>One of middling memory among them.</summary>
    public double Lately => ratios[lately];

    /// <summary>Before any data, a short memory is trusted for leads of about its own length.</summary>
    public IEnumerable<Signal> Signals =>
        scales.OtherMemories.Select(memory => new Signal(
            FormattableString.Invariant($"level_{memory:0.#}").Replace('.', '_'),
            lead => memory > scales.LevelMemory ? 0 : 0.25 * Math.Pow(0.5, (lead - 1) / (2 * memory))
        ));

    /// <param name="elapsed">The steps since the last count. A level grows stale in an outage.</param>
    public void Observe(Tally tally, int elapsed)
    {
        for (var i = 0; i < tallies.Length; i++)
        {
            tallies[i] = ((elapsed == 1 ? decays[i] : Math.Pow(decays[i], elapsed)) * tallies[i]) + tally;
        }

        Level =
            ++observed < (scales.IsYearly ? scales.Cycle / 2 : scales.Cycle) ? Level : tallies[^1].Ratio(overall, 0.5);
        for (var i = 0; i < ratios.Length; i++)
        {
            ratios[i] = tallies[i].Ratio(Level, Strength) / Level;
        }
    }
}
