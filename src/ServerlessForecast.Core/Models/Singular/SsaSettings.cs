using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>The options of <c>ssa</c>. What is null is chosen in the training data.</summary>
/// <param name="Segment">The steps that each set of drifting roots is estimated from.</param>
/// <param name="Order">Of a drifting recurrence.</param>
internal sealed record SsaSettings(bool Drifts, int? Window, int? Rank, int? Segment = null, int? Order = null)
{
    // Each bounds a cost that grows with its square or cube.
    private const int MostWindow = 2016;
    private const int MostRank = 200;
    private const int MostSegment = 400;
    private const int MostDriftingRank = 8;

    public static SsaSettings Read(ModelOptions options)
    {
        var settings =
            options.Choice("recurrence", RecurrenceForm.Constant) == RecurrenceForm.Constant
                ? new SsaSettings(false, options.Whole("window", 2, MostWindow), options.Whole("rank", 1, MostRank))
                : new SsaSettings(
                    true,
                    options.Whole("window", 4, MostSegment / 2),
                    options.Whole("rank", 2, MostDriftingRank),
                    options.Whole("segment", 8, MostSegment),
                    options.Whole("order", 2, MostSegment)
                );
        return settings.Rank >= settings.Window ? throw options.Invalid("rank", "less than the window")
            : settings.Drifts && settings.Rank % 2 == 1 ? throw options.Invalid("rank", "even: two for each sinusoid")
            : settings.Order < settings.Rank ? throw options.Invalid("order", "at least the rank")
            : settings.Segment < 2 * settings.Window ? throw options.Invalid("segment", "at least twice the window")
            : settings;
    }
}
