namespace ServerlessForecast.Pipeline.Runs;

internal static class Faults
{
    /// <summary>Such a fault fails one site or group. One of the store or the machine ends the run.</summary>
    public static bool IsOfArithmetic(Exception fault) =>
        fault is ArithmeticException or ArgumentException or InvalidOperationException or IndexOutOfRangeException;

    public static string Describe(Exception fault) => $"{fault.GetType().Name}: {fault.Message}";
}
