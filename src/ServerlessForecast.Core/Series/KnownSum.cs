namespace ServerlessForecast.Core.Series;

/// <summary>A count over several steps, such as a day's total in an hourly series.</summary>
/// <param name="Steps">The steps that it covers. Some may have counts of their own.</param>
/// <param name="Total">The sum over all of them, those counts included.</param>
public readonly record struct KnownSum(Stretch Steps, double Total);
