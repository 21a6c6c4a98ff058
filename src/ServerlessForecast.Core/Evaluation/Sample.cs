namespace ServerlessForecast.Core.Evaluation;

/// <summary>Which values are scored, and what the model knew when it predicted them.</summary>
public enum Sample
{
    /// <summary>True forecasts of the values after the cutoff.</summary>
    Test,

    /// <summary>One-step predictions of the values that the model was fitted to.</summary>
    Training,

    /// <summary>One-step predictions of the values after the cutoff, each fed the values before it.</summary>
    TestOneStep,
}
