namespace ServerlessForecast.Cli.Commands;

/// <summary>The command line asks for something that cannot be done. The message says what to change.</summary>
internal sealed class UsageException(string message) : Exception(message);
