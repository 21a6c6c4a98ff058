namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>
/// A site's rows, left in their table until its turn, so that a file of many sites is not held twice.
/// </summary>
internal sealed record PendingSeries(string Site, Func<WrittenSeries> Load);
