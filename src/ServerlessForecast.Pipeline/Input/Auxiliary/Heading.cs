using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>A column that a kind of file may have.</summary>
/// <param name="Names">The documented ones, which win over any synonym.</param>
internal sealed record Heading(string[] Names, Func<string, bool> IsSynonym)
{
    private static readonly HashSet<string> Remarks = Words.Set(
        """
        note notes comment comments remark remarks reason cause description details source observer by quality flag
        status type id ref reference duration bemerkung bemerkungen kommentar grund remarque remarques commentaire
        observaciones opmerking
        """
    );

    public static Heading Site { get; } =
        new(["site"], text => new ColumnName(text).IsSite || Words.Of(text) is ["sites" or "ramps"]);

    public static Heading Date { get; } =
        Of(["date"], "date dates datum fecha data dato", "of the de local utc holiday outage closure closed");

    /// <param name="words">A synonym has one of these, with spaces between them.</param>
    /// <param name="fillers">It may have these too, and no others.</param>
    public static Heading Of(string[] names, string words, string fillers = "")
    {
        var (needed, allowed) = (Words.Set(words), Words.Set($"{words} {fillers}"));
        return new(names, text => Words.Of(text) is var own && own.Any(needed.Contains) && own.All(allowed.Contains));
    }

    /// <summary>Whether a header says that its column is for people to read.</summary>
    public static bool IsRemark(string text) => Words.Of(text).Any(Remarks.Contains);

    public bool IsName(string text) => Names.Contains(text, StringComparer.OrdinalIgnoreCase);

    public bool Matches(string text) => IsName(text) || IsSynonym(text);
}
