using System.Text.RegularExpressions;
using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.Layouts.Vocabulary;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>What a column's header says that it holds.</summary>
internal sealed partial class ColumnName(string text)
{
    private readonly string[] words = Words.Of(text);

    public string Text => text;

    /// <inheritdoc cref="Words.Letters"/>
    public string Letters => string.Concat(words);

    public bool IsTime => words.Any(Times.Contains) || IsHour;

    public bool IsEnd => words.Any(word => word is "end" or "ending" or "ende" or "fin" or "bis" or "to");

    public bool IsHour => IsOnly(Hours) || words is ["time" or "hour", "of", "day"];

    public bool IsYear => IsOnly(Years);

    public bool IsMonth => IsOnly(Months);

    public bool IsDay => IsOnly(Days);

    public bool IsMinute => IsOnly(Minutes);

    public bool IsWeek =>
        IsOnly(Weeks) || (words is [var year, var week] && Years.Contains(year) && Weeks.Contains(week));

    public bool IsQuarter => IsOnly(Quarters);

    /// <summary>Whether its numbers may be times of day, as in "cnt_tim".</summary>
    public bool MentionsClock => words.Any(word => Hours.Contains(word) || word is "tim" or "hhmm" or "start");

    public bool IsCalendar =>
        IsWeek
        || IsQuarter
        || IsHour
        || IsYear
        || IsMonth
        || IsDay
        || IsMinute
        || IsOnly(OtherCalendar)
        || words is ["day", "of", _];

    public bool IsSite => IsOnly(Sites) || words is ["boat", "ramp"];

    /// <summary>A kind of place, as in "survey_area". It may name the sites, or be the name of one.</summary>
    public bool IsPlace =>
        words.Length <= 3
        && words.LastOrDefault(word => !Fillers.Contains(word)) is { } last
        && (Places.Contains(last) || Sites.Contains(last));

    public bool NamesSites => IsSite || IsQualifier || IsPlace;

    /// <summary>Part of a site, such as its direction.</summary>
    public bool IsQualifier => IsOnly(Qualifiers) && !words.Any(word => char.IsAsciiDigit(word[0]));

    public bool IsCount =>
        !IsNotCount
        && words.Any(Counts.Contains)
        && words.All(word =>
            Counts.Contains(word)
            || Plain.Contains(word)
            || Totals.Contains(word)
            || word is "of" or "number" or "boat" or "launch" or "vehicle"
        );

    /// <summary>Speaks of counts among other words, as in "boat_trailer_count".</summary>
    public bool MentionsCount =>
        IsCount
        || (
            !IsNotCount
            && words.Any(word =>
                (Counts.Contains(word) && word.Length > 1 && word != "value") || Counted.Contains(word)
            )
        );

    /// <summary>Whether it suggests that someone came by to count.</summary>
    public bool MentionsSurvey =>
        words.Any(Surveys.Contains) || words is ["count" or "cnt", "time" or "tim" or "id" or "num" or "sequence"];

    /// <summary>Says what was counted and not where, so it cannot name a site by itself.</summary>
    public bool IsPlain =>
        words.All(word =>
            Counts.Contains(word)
            || Plain.Contains(word)
            || Totals.Contains(word)
            || Qualifiers.Contains(word)
            || word is "column"
            || word is [>= '0' and <= '9']
        );

    /// <summary>
    /// A place may be called Long Beach or Wind Point, so only the last word counts, or the first before a unit.
    /// </summary>
    public bool IsNotCount =>
        words.Contains("status")
        || IsMeasure
        || (words is [.., var last] && NotCounts.Contains(last))
        || (
            words is [var first, .. var rest]
            && NotCounts.Contains(first)
            && rest.All(word => word.Length <= 3 && word is not ("st" or "rd" or "bay" or "ave"))
        );

    public bool IsKnown => IsTime || IsCalendar || IsSite || IsQualifier || IsCount;

    /// <summary>Whether a cell labels a row of totals.</summary>
    public static bool IsTotal(string text) =>
        text.Length < 40
        && (
            Words.Of(text).Any(Totals.Contains)
            || text is "合計" or "総計" or "計" or "合计" or "总计" or "합계" or "계"
        );

    /// <summary>By its unit, or by its last word but for a statistic and a remark in brackets.</summary>
    private bool IsMeasure =>
        Unit().IsMatch(text)
        || (
            Words.Of(text.Split('(', '[', '（')[0]).LastOrDefault(word => !Statistics.Contains(word)) is { } last
            && Measures.Contains(last)
        );

    [GeneratedRegex(
        @"° ?[CF]\b|℃|(?<![0-9] ?)%|[(\[](?:mm|cm|m/s|km/h|kph|mph|knots|hPa|mbar|inHg|cfs|W/m2|MJ/m2)[)\]]"
    )]
    private static partial Regex Unit();

    private bool IsOnly(HashSet<string> set) =>
        words.Any(set.Contains) && words.All(word => set.Contains(word) || Fillers.Contains(word));
}
