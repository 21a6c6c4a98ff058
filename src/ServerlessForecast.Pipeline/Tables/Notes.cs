namespace ServerlessForecast.Pipeline.Tables;

/// <summary>The text of <c>note</c> columns.</summary>
internal static class Notes
{
    /// <summary>The sentences that are not null, or null if all are.</summary>
    public static string? Join(params string?[] sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } note ? note : null;

    public static string? Fallback(string? reason) => reason is null ? null : $"Fell back to mean: {reason}.";
}
