namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>auto</c>.</summary>
public sealed class AutoOptions : TypedOptions
{
    /// <summary>How the weights follow from the earlier folds.</summary>
    public ChoiceRule? Rule { get; init; }
}

/// <summary>How <c>auto</c> weighs its members.</summary>
public enum ChoiceRule
{
    /// <summary>The linear pool with the lowest past RPS, shrunk towards the prior weights.</summary>
    Pool,

    /// <summary>All on the member with the lowest past RPS.</summary>
    Best,

    /// <summary>On the two with the lowest past RMSE, by its inverse (Neves, Monteiro and Felício 2023).</summary>
    InverseError,
}
