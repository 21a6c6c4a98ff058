namespace ServerlessForecast.Pipeline.Input;

/// <summary>Every assumption made in reading a file. Those that may be wrong are also warnings.</summary>
internal sealed class ReadingNotes
{
    private const int MostNamed = 6;

    private readonly Dictionary<string, HashSet<string>> sitesByWarning = [];

    public List<string> Assumptions { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The warnings, with those that several sites share given once.</summary>
    public IReadOnlyList<string> AllWarnings =>
        [.. Warnings, .. sitesByWarning.Select(each => $"{List(each.Value)}: {each.Key}")];

    /// <summary>Some names in quotes, cut short if they are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        List<string> all = [.. names];
        var shown = string.Join(", ", all.Take(MostNamed).Select(RefusedFileException.Quote));
        return all.Count > MostNamed ? $"{shown} and {all.Count - MostNamed} more" : shown;
    }

    public void WarnOnce(string site, string warning) =>
        (sitesByWarning[warning] = sitesByWarning.GetValueOrDefault(warning) ?? []).Add(site);
}
