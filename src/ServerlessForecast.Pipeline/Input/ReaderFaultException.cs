using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>The reader ran out of memory or met a bug of its own. That says nothing about the file.</summary>
internal sealed class ReaderFaultException(Exception cause) : Exception(cause.Message, cause)
{
    /// <summary>What to tell the user, in the form of a refusal.</summary>
    public Refusal Report =>
        Shortage(InnerException)
        ?? new(
            1,
            $"The reader failed, which is a bug and no fault of the file: {InnerException!.GetType().Name} "
                + $"in {InnerException.TargetSite?.Name}, {RefusedFileException.Quote(Message)}.",
            "Please report it. Every run tries the file again."
        );

    /// <returns>Null unless the fault is a want of memory or disk.</returns>
    public static Refusal? Shortage(Exception? fault) =>
        fault is null ? null
        : fault is OutOfMemoryException || Scratch.IsFull(fault)
            ? new(
                1,
                $"The {(fault is IOException ? "disk space" : "memory")} ran out while the file was read.",
                "Give the reader more, or split the file. Every run tries it again."
            )
        : Shortage(fault.InnerException);

    /// <summary>Faults of the disk and the store pass through, since they are not the reader's.</summary>
    public static T Contain<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault
                    is not (
                        RefusedFileException
                        or ReaderFaultException
                        or IOException
                        or UnauthorizedAccessException
                        or OperationCanceledException
                    )
            )
        {
            throw new ReaderFaultException(fault);
        }
    }

    public static IEnumerable<T> ContainIn<T>(IEnumerable<T> read)
    {
        using var items = read.GetEnumerator();
        while (Contain(items.MoveNext))
        {
            yield return items.Current;
        }
    }
}
