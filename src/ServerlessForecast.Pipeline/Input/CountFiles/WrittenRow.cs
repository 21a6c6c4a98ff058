using System.Globalization;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>One count as a file gives it.</summary>
/// <param name="Offset">The offset from UTC, if the timestamp has one.</param>
/// <param name="Count">Null for an outage.</param>
internal readonly record struct WrittenRow(int Line, LocalDateTime Time, Offset? Offset, double? Count)
{
    /// <summary>Its time, for a message.</summary>
    public string When => Time.ToString("uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>When the step that holds it starts.</summary>
    public Instant StepStart(GridInterval interval, DateTimeZone zone) =>
        TimeGrid.Holding(Stamp.InZone(Time, Offset, zone).ToInstant(), interval, zone).InstantAt(0);
}
