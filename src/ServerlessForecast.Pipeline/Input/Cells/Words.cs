using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Cells;

internal static partial class Words
{
    /// <summary>
    /// The words and numbers of a name, in lower case and without accents: "ZählerID_2" gives zahler, id and 2.
    /// </summary>
    public static string[] Of(string text) =>
        [
            .. Word()
                .Matches(
                    string.Concat(
                        Normalised(text, NormalizationForm.FormKD)
                            .Where(each => char.GetUnicodeCategory(each) != UnicodeCategory.NonSpacingMark)
                    )
                )
                .Select(word => word.Value.ToLowerInvariant()),
        ];

    /// <summary>What is left of a name without its case, accents, spaces and punctuation.</summary>
    public static string Letters(string text) => string.Concat(Of(text));

    /// <summary>A site's name as it is kept: accents composed, and on one line without control characters.</summary>
    public static string Name(string text) => Blanks().Replace(Normalised(text, NormalizationForm.FormC), " ").Trim();

    /// <summary>Text with half a surrogate pair or a noncharacter has no normal form, and is left as it is.</summary>
    public static string Normalised(string text, NormalizationForm form)
    {
        try
        {
            return text.Normalize(form);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    /// <summary>Words as <see cref="Of"/> gives them.</summary>
    public static HashSet<string> Set(string spaced) => [.. Of(spaced)];

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}]+|\p{Lu}+(?!\p{Ll})|[0-9]+")]
    private static partial Regex Word();

    /// <summary>
    /// Control characters and terminal colour codes, with the space around them. A run of spaces is tried from its
    /// start alone, which keeps the time linear.
    /// </summary>
    [GeneratedRegex(@"(?<!\s)\s*(?:(?:\e\[[0-9;]*m|\p{Cc})\s*)+")]
    private static partial Regex Blanks();
}
