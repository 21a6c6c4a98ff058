using System.Globalization;
using NodaTime;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>One count as a file gives it.</summary>
/// <param name="Offset">The offset from UTC, if the timestamp has one.</param>
/// <param name="Count">Null for an outage.</param>
internal readonly record struct WrittenRow(int Line, LocalDateTime Time, Offset? Offset, double? Count)
{
    /// <summary>Its time, for a message.</summary>
    public string When => Time.ToString("uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
