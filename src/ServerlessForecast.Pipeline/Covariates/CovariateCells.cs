using System.Globalization;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>Reads the cells of covariates. Unlike counts they may be negative, and 1.250 is seldom thousands.</summary>
/// <param name="candidates">The columns that give neither the time nor the site.</param>
internal sealed class CovariateCells(AuxiliaryTable table, IReadOnlyList<RawColumn> candidates, IReadOnlyList<int> rows)
{
    private static readonly HashSet<string> Yes = Words.Set("yes y true t ja oui si wahr vrai");
    private static readonly HashSet<string> No = Words.Set("no n false f nein nee non falsch faux");
    private static readonly HashSet<string> Traces = Words.Set("t tr tr. trace");

    private string[] FileNumbers => field ??= [.. candidates.SelectMany(Texts).Where(IsNumber)];

    /// <summary>Whether a column has nothing but numbers and missing values.</summary>
    public static bool IsNumeric(RawColumn column) =>
        column.Texts.All(text => Numerals.IsMissing(text) || IsNumber(text));

    /// <returns>The value of each text that has one; null for a column of words.</returns>
    public Dictionary<string, double>? Of(RawColumn column)
    {
        var cells = rows.CountBy(row => column[row]).Where(cell => !IsMissing(cell.Key)).ToDictionary();
        var words = cells.Keys.Where(text => !IsNumber(text)).ToList();
        if (words.Count == 0)
        {
            return Numbers(column, cells.Keys);
        }

        if (Heading.IsRemark(column.Name.Text))
        {
            return null;
        }

        bool AreMost(Func<string, bool> test) =>
            2 * cells.Where(cell => test(cell.Key)).Sum(cell => cell.Value) >= cells.Values.Sum();
        var values =
            words.Count < cells.Count && AreMost(text => IsNumber(text) || Is(Traces, text))
                ? Numbers(column, cells.Keys)
            : AreMost(text => Is(Yes, text) || Is(No, text)) ? Truths(column, cells.Keys)
            : null;
        var unread = words.Where(text => values?.ContainsKey(text) is not true).ToHashSet();
        if (values is not null && unread.Count > 0)
        {
            table.Notes.Warn(
                $"{Where(column, unread.Contains)} is not a number, so it is taken to be unknown.",
                $"Correct it, or list it in missing {table.File.InSettings}."
            );
        }
        else if (values is null && cells.Keys.Any(LooksMeasured))
        {
            table.Notes.Warn(
                $"{Where(column, unread.Contains)} is no number, like most others, so the column is not used.",
                "Write numbers alone in it, or head it notes."
            );
        }

        return values;
    }

    private static bool Is(HashSet<string> words, string text) => words.Contains(text.ToLowerInvariant());

    private static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>A number, perhaps with a unit.</summary>
    private static bool LooksMeasured(string text) =>
        text.TrimStart('-', '+', '<', '>', '$', '€', '£', ' ') is [>= '0' and <= '9', ..]
        && (IsNumber(text) || (Clock.Parse(text) is null && Stamp.Parse(text) is null));

    private static double? Parse(string text, char mark) =>
        mark == '.'
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : Numerals.Parse(text.Replace('−', '-'), mark);

    /// <summary>The decimal mark of most of the numbers that can have only one; null if there are none.</summary>
    private static char? EvidentMark(IEnumerable<string> texts) =>
        texts.Sum(text => (Parse(text, '.') is null ? 0 : 1) - (Parse(text, ',') is null ? 0 : 1)) switch
        {
            > 0 => '.',
            < 0 => ',',
            _ => null,
        };

    private IEnumerable<string> Texts(RawColumn column) => rows.Select(row => column[row]).Distinct();

    private bool IsMissing(string text) =>
        Numerals.IsMissing(text)
        || table.File.Options.Missing?.Contains(text, StringComparer.OrdinalIgnoreCase) is true;

    private Dictionary<string, double> Numbers(RawColumn column, IReadOnlyCollection<string> texts)
    {
        string[] numbers = [.. texts.Where(IsNumber)];
        var mark = DecimalMark(column, numbers);
        var values = numbers.ToDictionary(
            text => text,
            text => Parse(text, mark) ?? Parse(text, mark == '.' ? ',' : '.')!.Value
        );
        var markers = MissingMarkers.Among(values.Values);
        var marked = numbers.Where(text => markers.Contains(values[text])).ToHashSet();
        if (marked.Count > 0)
        {
            table.Notes.Warn(
                $"{Where(column, marked.Contains)} lies far from the other values, so it is taken to be unknown.",
                $"Empty those cells, or list it in missing {table.File.InSettings}. "
                    + "If it is real, change its last digit."
            );
        }

        string[] traces = [.. texts.Where(text => Is(Traces, text))];
        if (traces.Length > 0)
        {
            table.Notes.Assumptions.Add(
                $"{ReadingNotes.List(traces)} in {Quote(column.Name.Text)} is a trace, and counts as 0."
            );
        }

        return values
            .Where(each => !marked.Contains(each.Key))
            .Concat(traces.Select(text => KeyValuePair.Create(text, 0.0)))
            .ToDictionary();
    }

    private Dictionary<string, double> Truths(RawColumn column, IReadOnlyCollection<string> texts)
    {
        var values = texts
            .Where(text => Is(Yes, text) || Is(No, text) || text is "1" or "0")
            .ToDictionary(text => text, text => Is(Yes, text) || text == "1" ? 1.0 : 0);

        // Where only the yeses are written, the column would otherwise never vary.
        var blankIsNo = !values.ContainsValue(0) && values.TryAdd("", 0);
        table.Notes.Assumptions.Add(
            $"In {Quote(column.Name.Text)}, yes is 1 and {(blankIsNo ? "an empty cell" : "no")} is 0."
        );
        return values;
    }

    private char DecimalMark(RawColumn column, string[] numbers)
    {
        bool IsOpen(string text) => Parse(text, '.') is { } point && Parse(text, ',') is { } comma && point != comma;
        var hasCommas = numbers.Any(text => text.Contains(',', StringComparison.Ordinal));
        var known =
            !numbers.Any(IsOpen)
            || (table.IsTyped && numbers.Any(text => IsOpen(text) && text.Contains('.', StringComparison.Ordinal)))
                ? '.'
                : table.File.Options.DecimalMark?[0]
                    ?? EvidentMark(numbers)
                    ?? EvidentMark(FileNumbers)
                    ?? (hasCommas ? null : '.');
        if (known is not null)
        {
            return known.Value;
        }

        var mark = Numerals.DecimalMark(numbers)?.Mark ?? ',';
        var role = mark == ',' ? "be a decimal mark" : "separate thousands";
        table.Notes.Warn(
            $"The comma in {Where(column, IsOpen)} is taken to {role}.",
            $"Set decimalMark {table.File.InSettings}."
        );
        return mark;
    }

    /// <summary>The first cell that passes a test, and how many more do.</summary>
    private string Where(RawColumn column, Func<string, bool> test)
    {
        List<int> found = [.. rows.Where(row => test(column[row]))];
        var more = found.Count > 1 ? $", with {found.Count - 1} more like it" : "";
        return $"{Quote(column[found[0]])} in {Quote(column.Name.Text)} (line {table.Raw.Lines[found[0]]}{more})";
    }
}
