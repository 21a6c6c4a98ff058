namespace ServerlessForecast.Cli.Commands;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Some input was refused, some site has no result, or the store could not be used.</summary>
    public const int Incomplete = 1;

    public const int WrongUsage = 2;

    /// <summary>The shell's convention for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
