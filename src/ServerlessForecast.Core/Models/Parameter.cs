namespace ServerlessForecast.Core.Models;

/// <summary>One estimate of a fitted model.</summary>
/// <param name="Name">Its name in snake_case.</param>
/// <param name="Value">Its value.</param>
/// <param name="StandardError">Null where the method gives none, or the estimate lies on a constraint.</param>
public sealed record Parameter(string Name, double Value, double? StandardError = null);
