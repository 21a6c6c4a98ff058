namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>acp</c>, <c>inar</c> and <c>inma</c>.</summary>
public sealed class CountModelOptions : TypedOptions
{
    /// <summary>What chooses the order.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>For <c>acp</c> only.</summary>
    public CountFamily? Distribution { get; init; }
}

/// <summary>A penalised likelihood.</summary>
public enum InformationCriterion
{
    /// <summary>Akaike's.</summary>
    Aic,

    /// <summary>Schwarz's.</summary>
    Bic,
}

/// <summary>The distribution of a count about its mean.</summary>
public enum CountFamily
{
    /// <summary>Chosen from the counts.</summary>
    Auto,

    /// <summary>The variance is the mean.</summary>
    Poisson,

    /// <summary>The variance is above the mean.</summary>
    NegativeBinomial,
}
