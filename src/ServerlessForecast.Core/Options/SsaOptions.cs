namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>ssa</c>. What is null is chosen in the training data.</summary>
public sealed class SsaOptions : TypedOptions
{
    /// <summary>Whether its roots may drift.</summary>
    public RecurrenceForm? Recurrence { get; init; }

    /// <summary>The steps in a lagged vector.</summary>
    public int? Window { get; init; }

    /// <summary>The singular vectors that are kept.</summary>
    public int? Rank { get; init; }

    /// <summary>The steps that each set of drifting roots comes from.</summary>
    public int? Segment { get; init; }

    /// <summary>Of a drifting recurrence.</summary>
    public int? Order { get; init; }
}

/// <summary>The linear recurrence that <c>ssa</c> forecasts by.</summary>
public enum RecurrenceForm
{
    /// <summary>One for all time.</summary>
    Constant,

    /// <summary>One for each step, from forecasts of its roots.</summary>
    Drifting,
}
