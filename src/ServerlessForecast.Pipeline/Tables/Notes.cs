using System.Globalization;
using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>The text of <c>note</c> columns.</summary>
internal static class Notes
{
    public const string Unwatched = "It leaves out the times that the site does not watch.";

    /// <summary>The sentences that are not null, or null if all are.</summary>
    public static string? Join(params string?[] sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } note ? note : null;

    public static string? Fallback(string? reason) => reason is null ? null : $"Fell back to mean: {reason}.";

    /// <summary>Such as "February, Sunday, 03:00", or null for none.</summary>
    public static string? List(UnseenTimes times) =>
        string.Join(
            ", ",
            times
                .Months.Select(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName)
                .Concat(times.Weekdays.Select(day => $"{day}"))
                .Concat(times.Hours.Select(hour => $"{hour:00}:00"))
        )
            is { Length: > 0 } list
            ? list
            : null;
}
