using System.Globalization;

namespace ServerlessForecast.Pipeline.Runs;

public static class RunId
{
    /// <summary>An id such as <c>20250131T020000123Z-5f3a9c</c>. Ids sort by the time at which their runs started.</summary>
    public static string Create(DateTime startedUtc, Guid unique) =>
        string.Create(CultureInfo.InvariantCulture, $"{startedUtc:yyyyMMdd'T'HHmmssfff}Z-{unique.ToString("N")[..6]}");
}
