namespace ServerlessForecast.Pipeline.Declarations;

/// <summary>Which kept work a change of a setting makes stale.</summary>
public enum WorkScope
{
    /// <summary>All of it, which is always safe.</summary>
    All,

    /// <summary>The ranking and the forecasts, but no cell.</summary>
    Forecasts,

    Fills,

    /// <summary>None, or only through content that is hashed by itself.</summary>
    None,
}

/// <summary>
/// Declares a nullable property as a setting. Its key, flag, schema, range check, merging and place in the cache keys
/// all follow from this.
/// </summary>
/// <param name="description">For the help and the schema.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string description) : Attribute
{
    public string Description => description;

    /// <summary>How the help shows its value, where its type does not say.</summary>
    public string? Example { get; init; }

    public bool HasFlag { get; init; } = true;

    public WorkScope Scope { get; init; }

    /// <summary>Whether it names files below <c>config/</c>, so that a flag's files are copied there.</summary>
    public bool NamesFiles { get; init; }

    /// <summary>The least that a number, or each of a list of numbers, may be.</summary>
    public int Least { get; init; } = int.MinValue;

    public int Most { get; init; } = int.MaxValue;

    /// <summary>All that a text may be; none if it is free.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>The error for any other value, which {0} stands for. There is a plain default.</summary>
    public string? Error { get; init; }

    /// <summary>Its JSON schema, where its type is too deep to give one.</summary>
    public string? Schema { get; init; }
}
