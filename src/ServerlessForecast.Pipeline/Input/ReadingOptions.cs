using NodaTime;
using ServerlessForecast.Core;
using ServerlessForecast.Pipeline.Input.Formats;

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
    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public IReadOnlyList<string>? Sheets { get; init; }

    /// <summary>0 if there is no header.</summary>
    public int? HeaderLine { get; init; }

    public Layout? Layout { get; init; }

    /// <summary>The date in one column or in parts from the year down, and then perhaps the time of day.</summary>
    public IReadOnlyList<string>? TimeColumns { get; init; }

    public IReadOnlyList<string>? SiteColumns { get; init; }

    public IReadOnlyList<string>? CountColumns { get; init; }

    /// <summary>The site of the whole file.</summary>
    public string? Site { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether a time marks the start of its step or the end.</summary>
    public StampPosition? Stamps { get; init; }

    public string? DecimalMark { get; init; }

    /// <summary>Further texts that mean an outage.</summary>
    public IReadOnlyList<string>? Missing { get; init; }

    public ValueKind? Values { get; init; }

    public BlankKind? Blanks { get; init; }

    public RepeatKind? Repeats { get; init; }

    public string? Timezone { get; init; }

    /// <summary>A running total needs no such rule: the next reading tells what a blank held.</summary>
    internal bool BlanksAreZero => Blanks == BlankKind.Zero && Values != ValueKind.Cumulative;

    /// <summary>The length of a bin of events. It comes from the run's settings.</summary>
    internal string? EventInterval { get; init; }

    /// <summary>Whether a worksheet, or a file in a zip archive, is to be read.</summary>
    internal bool Chooses(string sheet) => Sheets?.Contains(sheet, StringComparer.OrdinalIgnoreCase) ?? true;

    /// <summary>These options, with others filling in what they leave open.</summary>
    public ReadingOptions Over(ReadingOptions others) =>
        new()
        {
            Encoding = Encoding ?? others.Encoding,
            Separator = Separator ?? others.Separator,
            Sheets = Sheets ?? others.Sheets,
            HeaderLine = HeaderLine ?? others.HeaderLine,
            Layout = Layout ?? others.Layout,
            TimeColumns = TimeColumns ?? others.TimeColumns,
            SiteColumns = SiteColumns ?? others.SiteColumns,
            CountColumns = CountColumns ?? others.CountColumns,
            Site = Site ?? others.Site,
            DateOrder = DateOrder ?? others.DateOrder,
            Stamps = Stamps ?? others.Stamps,
            DecimalMark = DecimalMark ?? others.DecimalMark,
            Missing = Missing ?? others.Missing,
            Values = Values ?? others.Values,
            Blanks = Blanks ?? others.Blanks,
            Repeats = Repeats ?? others.Repeats,
            Timezone = Timezone ?? others.Timezone,
            EventInterval = EventInterval ?? others.EventInterval,
        };

    /// <summary>What is wrong with these options, or null.</summary>
    public string? Fault() =>
        Timezone is not null && DateTimeZoneProviders.Tzdb.GetZoneOrNull(Timezone) is null
            ? $"There is no time zone '{Timezone}'.{Suggestion.For(Timezone, DateTimeZoneProviders.Tzdb.Ids)} Use an IANA name such as Australia/Perth."
        : Encoding is not null && TextEncodings.Find(Encoding) is null
            ? $"There is no encoding '{Encoding}'. Use a name such as windows-1250."
        : Separator is not (null or "tab" or [not ('"' or '\r' or '\n')])
            ? "The separator must be one character, or tab."
        : DecimalMark is not (null or "." or ",") ? "The decimal mark must be a point or a comma."
        : HeaderLine < 0 ? "The header's line must be 1 or more, or 0 for none."
        : TimeColumns is { Count: 0 or > 4 }
            ? "Name the column of the date, or those of its parts, and then any of the time."
        : Site is not null && string.IsNullOrWhiteSpace(Site) ? "The site's name is empty."
        : null;
}
