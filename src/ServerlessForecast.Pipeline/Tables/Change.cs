using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A <see cref="YearChange"/> in a form that JSON holds.</summary>
public sealed record Change(Estimate Share, DateOnly First, DateOnly Last, bool IsWhole)
{
    /// <summary>How many are compared.</summary>
    public int Sites { get; init; } = 1;
}
