using System.Runtime.InteropServices;
using NodaTime;

namespace ServerlessForecast.Core.Numerics;

/// <summary>Writes arrays and dates briefly, in a form that only the same build need read.</summary>
internal static class BinaryForm
{
    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteDate(this BinaryWriter writer, LocalDate date) => writer.Write(date.ToDateOnly().DayNumber);

    public static LocalDate ReadDate(this BinaryReader reader) =>
        LocalDate.FromDateOnly(DateOnly.FromDayNumber(reader.ReadInt32()));

    public static void WriteEach<T>(this BinaryWriter writer, T[] items, Action<T> write)
    {
        writer.Write(items.Length);
        Array.ForEach(items, write);
    }

    /// <summary>Reads a count, and then that many items.</summary>
    public static T[] ReadEach<T>(this BinaryReader reader, Func<BinaryReader, T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read(reader))];
}
