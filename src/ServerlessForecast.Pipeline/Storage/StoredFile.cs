namespace ServerlessForecast.Pipeline.Storage;

/// <param name="Version">Changes whenever the content does.</param>
public sealed record StoredFile(string Path, string Version, long Length, DateTimeOffset Modified);
