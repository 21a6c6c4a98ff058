namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>One clue to a coming count: a ratio whose logarithm enters the log mean with a fitted weight.</summary>
/// <param name="Prior">The weight to expect at a lead, before any data.</param>
internal sealed record Signal(string Name, Func<double, double> Prior);
