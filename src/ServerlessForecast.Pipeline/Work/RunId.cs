using System.Globalization;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Work;

public static partial class RunId
{
    private const string TimeFormat = "yyyyMMdd'T'HHmmssfff";

    /// <summary>
    /// An id such as <c>20250131T020000123Z-5f3a9c</c>. Ids sort by the time at which their runs started.
    /// </summary>
    public static string Create(DateTime startedUtc, Guid unique) =>
        $"{startedUtc.ToString(TimeFormat, CultureInfo.InvariantCulture)}Z-{unique.ToString("N")[..6]}";

    /// <summary>When the run started, in UTC.</summary>
    internal static DateTime StartOf(string id) =>
        DateTime.ParseExact(id.Split('Z')[0], TimeFormat, CultureInfo.InvariantCulture);

    /// <summary>Whether a folder's name is a run's, and not something that a user put beside them.</summary>
    internal static bool IsValid(string name) => Form().IsMatch(name);

    [GeneratedRegex("^[0-9]{8}T[0-9]{9}Z-[0-9a-f]{6}$")]
    private static partial Regex Form();
}
