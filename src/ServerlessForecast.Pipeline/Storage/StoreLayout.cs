using System.Security.Cryptography;
using System.Text;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>Every path in a store.</summary>
public static class StoreLayout
{
    public const string Incoming = "incoming";
    public const string Settings = "config/settings.json";
    public const string EarlierSettings = "config/settings.earlier.json";
    public const string Latest = "results/latest";
    public const string ManifestName = "manifest.json";

    public const string ReportName = "report.html";
    internal const string FileFlagsLock = "file-flags";
    internal const string Runs = "results/runs";
    internal const string Sources = "series/sources";
    internal const string Drafts = "work/drafts";
    internal const string AllRetired = "work/retired";
    internal const string AllCells = "work/cells";
    internal const string AllCovariates = "work/covariates";
    internal const string AllRunWork = "work/runs";

    public static IReadOnlyList<string> TopFolders { get; } =
    [Incoming, "config", "series", "rejected", "work", "results"];

    public static string IncomingFile(string name) => $"{Incoming}/{name}";

    public static string ConfigFile(string name) => $"config/{name}";

    public static string RejectionNote(string name) => $"rejected/{name}.txt";

    public static string Results(string runId) => $"{Runs}/{runId}";

    internal static string Source(string name) => $"{Sources}/{Key(name)}.json";

    internal static string Reading(string name) => $"work/reading/{Key(name)}.json";

    internal static string Parts(string name) => $"series/counts/{Key(name)}";

    /// <summary>Where a replaced file's counts stay for the runs that were planned with them.</summary>
    internal static string Retired(string part) => $"{AllRetired}/{part}";

    internal static string Cells(string workKey) => $"{AllCells}/{workKey}";

    internal static string Covariates(ReadOnlySpan<byte> content) => $"{AllCovariates}/{Digest(content)}.json";

    /// <summary>Whether a path stays below the folder that it is joined to.</summary>
    internal static bool IsRelative(string path) =>
        path.Split('/').All(part => part is not ("" or "." or "..") && Path.GetFileName(part) == part);

    internal static string RunWork(string runId) => $"{AllRunWork}/{runId}";

    /// <summary>The lock of the reading flags lies beside them, because an uploader may not write elsewhere.</summary>
    internal static string Lock(string name) => name == FileFlagsLock ? $"config/.{name}.lock" : $"work/locks/{name}";

    /// <summary>
    /// A stand-in for a user's text that is safe in a path or an instance id. The hash keeps apart names that differ
    /// only in case or in the characters left out.
    /// </summary>
    internal static string Key(string text)
    {
        var letters = text.Take(32).Select(each => char.IsAsciiLetterOrDigit(each) ? char.ToLowerInvariant(each) : '_');
        return $"{string.Concat(letters)}-{Digest(Encoding.UTF8.GetBytes(text))}";
    }

    internal static string Digest(IEnumerable<string?> texts) =>
        Digest(Encoding.UTF8.GetBytes(string.Join('\n', texts)));

    internal static string Digest(ReadOnlySpan<byte> content) =>
        Convert.ToHexStringLower(SHA256.HashData(content), 0, 8);
}
