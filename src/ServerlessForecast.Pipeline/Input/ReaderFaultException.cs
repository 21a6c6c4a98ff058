namespace ServerlessForecast.Pipeline.Input;

/// <summary>The reader ran out of memory or met a bug of its own. That says nothing about the file.</summary>
internal sealed class ReaderFaultException(Exception cause) : Exception(cause.Message, cause)
{
    /// <summary>What to tell the user, in the form of a refusal.</summary>
    public Refusal Report =>
        LacksMemory(cause: InnerException)
            ? new(
                1,
                "The memory ran out while the file was read.",
                "Give the reader more, or split the file. Every run tries it again."
            )
            : new(
                1,
                $"The reader failed, which is a bug and no fault of the file: {InnerException!.GetType().Name} "
                    + $"in {InnerException.TargetSite?.Name}, {RefusedFileException.Quote(Message)}.",
                "Please report it. Every run tries the file again."
            );

    /// <summary>Faults of the disk and the store pass through, since they will stop the other files too.</summary>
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

    private static bool LacksMemory(Exception? cause) =>
        cause is OutOfMemoryException || (cause is not null && LacksMemory(cause.InnerException));
}
