using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>A column of text. Each distinct text is held once, and so is parsed once.</summary>
internal sealed class RawColumn(ColumnName name)
{
    private readonly Dictionary<string, int> codesByText = [];
    public ColumnName Name => name;

    /// <summary>Whether the name is the file's own, and not a stand-in for an empty one.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The distinct texts, in order of first use.</summary>
    public List<string> Texts { get; } = [];

    /// <summary>Each row's position in <see cref="Texts"/>.</summary>
    public List<int> Codes { get; } = [];

    public bool IsEmpty => Texts.All(Numerals.IsOutage);

    public string this[int row] => Texts[Codes[row]];

    /// <summary>A column that a layout works out from others.</summary>
    public static RawColumn Of(string name, IEnumerable<string> texts)
    {
        var column = new RawColumn(new ColumnName(name));
        foreach (var text in texts)
        {
            column.Add(text);
        }

        return column;
    }

    public void Add(string text)
    {
        if (!codesByText.TryGetValue(text, out var code))
        {
            codesByText[text] = code = Texts.Count;
            Texts.Add(text);
        }

        Codes.Add(code);
    }

    /// <summary>
    /// The share of the cells with a value that pass a test, judged on up to 2,000 rows spread over the column.
    /// </summary>
    public double Share(Func<string, bool> passes)
    {
        var stride = 1 + (Codes.Count / 2000);
        var sample = Enumerable
            .Range(0, Codes.Count / stride)
            .Select(i => Codes[i * stride])
            .Where(code => !Numerals.IsOutage(Texts[code]))
            .ToList();
        sample =
            sample.Count >= 20
                ? sample
                : [.. Codes.Where(code => Texts[code].Length > 0 && !Numerals.IsOutage(Texts[code])).Take(2000)];
        return sample.Count == 0
            ? 0
            : (double)sample.CountBy(code => code).Where(each => passes(Texts[each.Key])).Sum(each => each.Value)
                / sample.Count;
    }
}
