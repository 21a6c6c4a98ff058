namespace ServerlessForecast.Core;

/// <summary>Guesses which name was meant by one that does not exist.</summary>
public static class Suggestion
{
    /// <summary>A question such as " Did you mean acp?", or nothing if no name is close.</summary>
    /// <param name="names">One with a slash, as a time zone has, also matches by its last part.</param>
    public static string For(string typed, IEnumerable<string> names)
    {
        var (wanted, allowed) = (Letters(typed), Math.Clamp(typed.Length / 3, 1, 3));
        var nearest = names
            .Select(name =>
                (Name: name, Edits: Math.Min(Edits(wanted, Letters(name)), Edits(wanted, Letters(name.Split('/')[^1]))))
            )
            .Where(each => each.Edits <= allowed)
            .OrderBy(each => each.Edits)
            .FirstOrDefault();
        return nearest.Name is null ? "" : $" Did you mean {nearest.Name}?";
    }

    private static string Letters(string text) =>
        string.Concat(text.Where(char.IsLetterOrDigit).Take(64)).ToUpperInvariant();

    /// <summary>
    /// Levenshtein's distance, with a swap of adjacent letters as one edit (optimal string alignment).
    /// </summary>
    private static int Edits(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
