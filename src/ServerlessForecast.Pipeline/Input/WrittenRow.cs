using NodaTime;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>One count as a file gives it.</summary>
/// <param name="Offset">The offset from UTC, if the timestamp has one.</param>
/// <param name="Count">Null for an outage.</param>
internal readonly record struct WrittenRow(int Line, LocalDateTime Time, Offset? Offset, double? Count);
