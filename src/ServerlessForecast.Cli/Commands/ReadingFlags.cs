using System.CommandLine;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Cli.Commands;

/// <summary>The flags that override the reader's guesses, for the files of one command.</summary>
internal sealed class ReadingFlags(Command command)
{
    private readonly Option<string> layout = command.Valued(
        "--layout",
        "counts|events|spots",
        "Whether a row is a step's counts, one event or one visit."
    );
    private readonly Option<string> site = command.Valued("--site", "name", "The site of the whole file.");
    private readonly Option<string> siteColumns = command.Valued(
        "--site-columns",
        "a,b",
        "The columns that name the site."
    );
    private readonly Option<string> timeColumns = command.Valued(
        "--time-columns",
        "a,b",
        "The time's column, or the date's (or its parts') and the time's."
    );
    private readonly Option<string> countColumns = command.Valued("--count-columns", "a,b", "The columns of counts.");
    private readonly Option<string> dateOrder = command.Valued("--date-order", "dmy|mdy|ymd", "How to read 01/02/03.");
    private readonly Option<string> stamps = command.Valued(
        "--stamps",
        "start|end",
        "Which end of its step a time marks."
    );
    private readonly Option<string> decimalMark = command.Valued("--decimal-mark", ".|,", "The decimal mark.");
    private readonly Option<string> missing = command.Valued("--missing", "a,b", "Further texts that mean an outage.");
    private readonly Option<string> values = command.Valued(
        "--values",
        "steps|cumulative",
        "Whether the numbers are running totals."
    );
    private readonly Option<string> blanks = command.Valued(
        "--blanks",
        "outage|zero",
        "What an empty cell or an absent row means."
    );
    private readonly Option<string> repeats = command.Valued(
        "--repeats",
        "refuse|add",
        "What becomes of several rows for one step."
    );
    private readonly Option<string> headerLine = command.Valued(
        "--header-line",
        "n",
        "The header's line, or 0 for none."
    );
    private readonly Option<string> separator = command.Valued("--separator", "char|tab", "What separates the fields.");
    private readonly Option<string> encoding = command.Valued(
        "--encoding",
        "name",
        "The text's encoding, such as windows-1250."
    );
    private readonly Option<string> sheets = command.Valued(
        "--sheets",
        "a,b",
        "The worksheets, or the files of a zip archive, to read."
    );

    public ReadingOptions Read(ParseResult parsed)
    {
        var options = new ReadingOptions
        {
            Layout = parsed.Choice<Layout>(layout),
            Site = parsed.GetValue(site),
            SiteColumns = parsed.List(siteColumns),
            TimeColumns = parsed.List(timeColumns),
            CountColumns = parsed.List(countColumns),
            DateOrder = parsed.Choice<DateOrder>(dateOrder),
            Stamps = parsed.Choice<StampPosition>(stamps),
            DecimalMark = parsed.GetValue(decimalMark),
            Missing = parsed.List(missing),
            Values = parsed.Choice<ValueKind>(values),
            Blanks = parsed.Choice<BlankKind>(blanks),
            Repeats = parsed.Choice<RepeatKind>(repeats),
            HeaderLine = parsed.Number(headerLine),
            Separator = parsed.GetValue(separator),
            Encoding = parsed.GetValue(encoding),
            Sheets = parsed.List(sheets),
        };
        return options.Fault() is { } fault ? throw new SettingsException(fault) : options;
    }
}
