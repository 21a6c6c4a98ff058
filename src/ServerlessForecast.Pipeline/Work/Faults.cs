using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>
/// What a fault fails, and how it is worded, for both drivers. They name it by its type's full name, since that and
/// the message are all that reach an orchestration.
/// </summary>
public static class Faults
{
    /// <summary>
    /// Wrong settings or a wrong store end the run, and waiting will not mend them. Any other fault in a site's work
    /// fails only its cells or that site, which the next run tries again.
    /// </summary>
    public static bool EndsRun(string? type) =>
        type == typeof(SettingsException).FullName || type == typeof(StoreException).FullName;

    /// <summary>On one line, after the type's name unless the message was written for a user.</summary>
    public static string Describe(string? type, string message)
    {
        var line = message.Split('\n')[0].TrimEnd();
        return type is null || EndsRun(type) || type == typeof(IOException).FullName
            ? line
            : $"{type.Split('.')[^1]}: {line}";
    }

    public static string Describe(Exception fault) => Describe(fault.GetType().FullName, fault.Message);

    /// <summary>Whether the work goes on without what failed. It cannot once cancelled, or on a full disk.</summary>
    public static bool IsContained(Exception fault, CancellationToken cancellation) =>
        !cancellation.IsCancellationRequested && !EndsRun(fault.GetType().FullName) && !Scratch.IsFull(fault);

    /// <summary>Such a fault fails one group. Any other in a group's sums ends the run.</summary>
    internal static bool IsOfArithmetic(Exception fault) =>
        fault is ArithmeticException or ArgumentException or InvalidOperationException or IndexOutOfRangeException;
}
