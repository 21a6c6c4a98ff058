using ServerlessForecast.Pipeline.Declarations;

namespace ServerlessForecast.Pipeline.Input;

public enum Layout
{
    /// <summary>Each row gives the counts of one step or, with a column for each hour, of one day.</summary>
    Counts,

    /// <summary>Each row is one event or image, to be binned.</summary>
    Events,

    /// <summary>Each row is what was there at one visit. The time between visits was not seen.</summary>
    Spots,
}

public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum StampPosition
{
    Start,
    End,
}

public enum ValueKind
{
    /// <summary>Each number is the count of its step.</summary>
    Steps,

    /// <summary>Each number is a running total, up to the end of its step.</summary>
    Cumulative,
}

/// <summary>What an empty cell or an absent row means.</summary>
public enum BlankKind
{
    Outage,
    Zero,
}

/// <summary>What becomes of rows that give one site different counts for one step.</summary>
public enum RepeatKind
{
    Refuse,
    Add,
}

/// <summary>What the user says of a file, in place of the reader's guesses. Null leaves the guess.</summary>
public sealed record ReadingOptions
{
    [Setting("The text's encoding, such as windows-1250.")]
    public string? Encoding { get; init; }

    [Setting("What separates the fields.", Example = "char|tab")]
    public string? Separator { get; init; }

    [Setting("The worksheets, or the files of a zip archive, to read.")]
    public IReadOnlyList<string>? Sheets { get; init; }

    [Setting(
        "The header's line, or 0 for none.",
        Least = 0,
        Error = "The header's line must be 1 or more, or 0 for none."
    )]
    public int? HeaderLine { get; init; }

    [Setting("Whether a row is a step's counts, one event or one visit.")]
    public Layout? Layout { get; init; }

    /// <summary>The parts of a date go from the year down.</summary>
    [Setting("The time's column, or the date's (or its parts') and the time's.")]
    public IReadOnlyList<string>? TimeColumns { get; init; }

    [Setting("The columns that name the site.")]
    public IReadOnlyList<string>? SiteColumns { get; init; }

    [Setting("The columns of counts.")]
    public IReadOnlyList<string>? CountColumns { get; init; }

    [Setting("The site of the whole file.")]
    public string? Site { get; init; }

    [Setting("How to read 01/02/03.")]
    public DateOrder? DateOrder { get; init; }

    [Setting("Which end of its step a time marks.")]
    public StampPosition? Stamps { get; init; }

    [Setting("The decimal mark.", Choices = [".", ","], Error = "The decimal mark must be a point or a comma.")]
    public string? DecimalMark { get; init; }

    [Setting("Further texts that mean an outage.")]
    public IReadOnlyList<string>? Missing { get; init; }

    [Setting("Whether the numbers are running totals.")]
    public ValueKind? Values { get; init; }

    [Setting("What an empty cell or an absent row means.")]
    public BlankKind? Blanks { get; init; }

    [Setting("What becomes of several rows for one step.")]
    public RepeatKind? Repeats { get; init; }

    [Setting("The zone of these files' sites.", HasFlag = false)]
    public string? Timezone { get; init; }

    /// <summary>A running total needs no such rule: the next reading tells what a blank held.</summary>
    internal bool BlanksAreZero => Blanks == BlankKind.Zero && Values != ValueKind.Cumulative;

    /// <summary>The length of a bin of events. It comes from the run's settings.</summary>
    internal string? EventInterval { get; init; }

    /// <summary>Whether a worksheet, or a file in a zip archive, is to be read.</summary>
    internal bool Chooses(string sheet) => Sheets?.Contains(sheet, StringComparer.OrdinalIgnoreCase) ?? true;

    /// <summary>These options, with others filling in what they leave open.</summary>
    public ReadingOptions Over(ReadingOptions others) => Declaration.Merge(this, others);
}
