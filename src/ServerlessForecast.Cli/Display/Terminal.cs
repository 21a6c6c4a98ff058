using Wcwidth;

namespace ServerlessForecast.Cli.Display;

/// <summary>Results go to standard output. Progress and warnings go to standard error.</summary>
/// <param name="isInteractive">Whether progress can overwrite its own line.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive)
{
    private const int MostWarnings = 5;
    private const int BarWidth = 20;

    private readonly Lock gate = new();
    private (string Stage, int Done) shown;
    private bool isBarOpen;

    public TextWriter Output => output;

    public bool HasColour { get; init; }

    /// <summary>
    /// The process's own streams. Colour follows no-color.org; an old Windows console would print its codes.
    /// </summary>
    public static Terminal OfConsole()
    {
        var isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(Console.Out, Console.Error, isInteractive)
        {
            HasColour =
                isInteractive
                && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
                && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null),
        };
    }

    /// <summary>A user's text without the control characters that a terminal would obey.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(each => char.IsControl(each) ? ' ' : each));

    public void Error(string message) => Say(Coloured("error:", 31) + " " + Printable(message));

    public void Notice(string message) => Say(Printable(message));

    public void Warn(IEnumerable<string> warnings)
    {
        List<string> all = [.. warnings];
        all.Take(MostWarnings).ToList().ForEach(Warn);
        if (all.Count > MostWarnings)
        {
            Warn($"{all.Count - MostWarnings} more like these are in the attention table.");
        }
    }

    /// <summary>
    /// A terminal gets a bar that grows in place. A log gets a line for each quarter of a long stage.
    /// </summary>
    public void Progress(string stage, int done, int total)
    {
        lock (gate)
        {
            var earlier = shown.Stage == stage ? shown.Done : 0;
            if (done <= earlier)
            {
                return;
            }

            shown = (stage, done);
            if (isInteractive)
            {
                var bar = new string('#', (int)((long)BarWidth * done / total)).PadRight(BarWidth, '-');
                isBarOpen = done < total;
                error.Write($"\r{stage,-16} [{bar}] {done} of {total}{(isBarOpen ? "" : error.NewLine)}");
            }
            else if (done == total || (total >= 40 && 4L * done / total > 4L * earlier / total))
            {
                error.WriteLine($"{stage}: {done} of {total}");
            }
        }
    }

    /// <summary>Prints a table as plain text, never wrapped, so that it reads the same in a file.</summary>
    /// <param name="rows">The headings, then the rows. All columns but the first are aligned right.</param>
    public void Print(IReadOnlyList<string[]> rows)
    {
        var cells = rows.Select(row => Array.ConvertAll(row, Printable)).ToList();
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => WidthOf(row[column])))];
        string Padded(string cell, int column)
        {
            var padding = new string(' ', widths[column] - WidthOf(cell));
            return column == 0 ? cell + padding : padding + cell;
        }

        cells.ForEach(row => output.WriteLine(string.Join("  ", row.Select(Padded)).TrimEnd()));
        output.WriteLine();
    }

    /// <summary>A Chinese character takes two places on a terminal, and a combining accent none.</summary>
    private static int WidthOf(string text) =>
        text.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune)));

    private void Warn(string warning) => Say(Coloured("warning:", 33) + " " + Printable(warning));

    private string Coloured(string text, int code) => HasColour ? $"\e[{code}m{text}\e[0m" : text;

    private void Say(string line)
    {
        lock (gate)
        {
            error.WriteLine(isBarOpen ? error.NewLine + line : line);
            isBarOpen = false;
        }
    }
}
