using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// A library meets damaged bytes with any exception at all. Only calls into one are wrapped here, so that a fault in
/// the code that uses their rows is never blamed on the file.
/// </summary>
internal static class Damage
{
    public static T Refuse<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception damage) when (damage is not RefusedFileException && !IsTheMachines(damage))
        {
            throw Refusal(format);
        }
    }

    public static IEnumerable<T> RefuseIn<T>(string format, IEnumerable<T> decoded)
    {
        using var items = decoded.GetEnumerator();
        Func<bool> advance = items.MoveNext;
        while (Refuse(format, advance))
        {
            yield return items.Current;
        }
    }

    public static RefusedFileException Refusal(string format) =>
        new(1, $"The file starts as {format}, but is damaged, cut short or protected.", "Export it again.");

    /// <summary>No memory, a failing disk (EIO) or a full one.</summary>
    private static bool IsTheMachines(Exception fault) =>
        fault is OutOfMemoryException
        || (fault is IOException && (fault.HResult & 0xFFFF) is 5)
        || Scratch.IsFull(fault)
        || (fault.InnerException is { } cause && IsTheMachines(cause));
}
