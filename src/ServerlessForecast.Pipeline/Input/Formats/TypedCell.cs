using System.Globalization;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Writes the value of a workbook's or a Parquet file's cell as text that has only one reading.</summary>
internal static class TypedCell
{
    public static string Text(object? value) =>
        value switch
        {
            null => "",

            // A time without a date is stored as a day at the start of Excel's calendar.
            DateTime { Year: 1899 } time => Text(time.TimeOfDay),
            DateTime { Year: > 9000 } => "?",
            DateTime time => ToSecond(time)
                .ToString(
                    time.Kind == DateTimeKind.Utc ? "yyyy-MM-dd'T'HH:mm:ss'Z'" : "s",
                    CultureInfo.InvariantCulture
                ),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => Text(time.ToTimeSpan()),
            TimeSpan span when Math.Round(span.TotalSeconds) is var seconds => FormattableString.Invariant(
                $"{Math.Floor(seconds / 3600):00}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00}"
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };

    /// <summary>A workbook holds times as fractions of a day, which come back a few milliseconds off.</summary>
    public static DateTime ToSecond(DateTime time) =>
        time.AddTicks(
            (TimeSpan.TicksPerSecond / 2) - ((time.Ticks + (TimeSpan.TicksPerSecond / 2)) % TimeSpan.TicksPerSecond)
        );
}
