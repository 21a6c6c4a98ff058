using ServerlessForecast.Pipeline.Doubts;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Every assumption made in reading a file. Those that may be wrong are also doubts.</summary>
internal sealed class ReadingNotes
{
    private const int MostNamed = 6;
    private readonly List<Doubt> ofTheFile = [];
    private readonly Dictionary<Doubt, HashSet<string>> sitesByDoubt = [];

    public List<string> Assumptions { get; } = [];

    /// <summary>One that several sites share is given once, and names them.</summary>
    public IReadOnlyList<Doubt> Doubts =>
        [
            .. ofTheFile.Distinct(),
            .. sitesByDoubt.Select(each =>
                each.Value.Count == 1
                    ? each.Key with
                    {
                        Site = each.Value.Single(),
                    }
                    : each.Key with
                    {
                        Detail = $"{List(each.Value)}: {each.Key.Detail}",
                    }
            ),
        ];

    /// <summary>The doubts as text.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Doubts.Select(doubt => (doubt with { Site = doubt.Site is { } site ? List([site]) : null }).Describe())];

    /// <summary>Some names in quotes, cut short if they are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        List<string> all = [.. names];
        var shown = string.Join(", ", all.Take(MostNamed).Select(RefusedFileException.Quote));
        return all.Count > MostNamed ? $"{shown} and {all.Count - MostNamed} more" : shown;
    }

    public void Warn(string detail, string remedy) => ofTheFile.Add(new Doubt(DoubtKind.Reading, detail, remedy));

    /// <summary>Takes over the notes on a part of the file, such as a sheet.</summary>
    public void Add(string prefix, ReadingNotes part)
    {
        Assumptions.AddRange(part.Assumptions.Select(note => prefix + note));
        foreach (var doubt in part.Doubts)
        {
            Warn(prefix + doubt.Detail, doubt.Remedy);
        }
    }

    public void WarnAt(string site, string detail, string remedy, DoubtKind kind = DoubtKind.Reading)
    {
        var doubt = new Doubt(kind, detail, remedy);
        (sitesByDoubt[doubt] = sitesByDoubt.GetValueOrDefault(doubt) ?? []).Add(site);
    }
}
