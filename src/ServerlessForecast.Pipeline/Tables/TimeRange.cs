namespace ServerlessForecast.Pipeline.Tables;

/// <param name="End">The first moment after the stretch.</param>
internal sealed record TimeRange(DateTime Start, DateTime End, int Steps);
