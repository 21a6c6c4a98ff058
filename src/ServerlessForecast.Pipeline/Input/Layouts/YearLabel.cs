using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>The label of a row or a column of months: one year, or a season across two such as 2023/24.</summary>
internal sealed partial record YearLabel(string Text, int First, bool AreTwo)
{
    public static YearLabel? Of(string text)
    {
        var parts = Label().Match(DateSpellings.Part(text)).Groups;
        int Number(int group) => int.Parse(parts[group].ValueSpan, CultureInfo.InvariantCulture);
        return parts[0].Success && (!parts[2].Success || Number(2) % 100 == (Number(1) + 1) % 100)
            ? new(text, Number(1), parts[2].Success)
            : null;
    }

    /// <summary>The month that a table's years start with: the first, if the others follow it in order.</summary>
    public static int FirstMonth(IEnumerable<int> listed)
    {
        int[] months = [.. listed.Distinct()];
        return months.SequenceEqual(months.OrderBy(month => (month - months[0] + 12) % 12)) ? months[0] : 1;
    }

    /// <param name="firstMonth">From <see cref="FirstMonth"/>.</param>
    public LocalDateTime Start(int month, int firstMonth, int line) =>
        (AreTwo ? firstMonth > 1 : month >= firstMonth)
            ? new(First + (month < firstMonth ? 1 : 0), month, 1, 0, 0)
            : throw new RefusedFileException(
                line,
                "The order of the months does not settle which calendar year each of "
                    + $"{RefusedFileException.Quote(Text)} lies in.",
                "Write a year that runs past December like 2023/24, and list its months from its start."
            );

    [GeneratedRegex(@"^(?:FY ?)?((?:18|19|20|21)[0-9]{2})(?:[-/–]((?:19|20)?[0-9]{2}))?(?:\.0|\*)?$")]
    private static partial Regex Label();
}
