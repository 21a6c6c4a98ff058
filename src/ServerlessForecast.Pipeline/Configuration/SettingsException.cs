namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>A setting is not valid. The message names it and says what would be.</summary>
public sealed class SettingsException(string message) : Exception(message);
