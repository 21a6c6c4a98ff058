using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>A row of a holidays file.</summary>
/// <param name="IsRemoved">Whether it takes the date out of a region's list.</param>
internal sealed record ListedHoliday(DateOnly Date, string Name, bool IsRemoved);

/// <summary>
/// The holidays of a run: those of some regions, with the additions and corrections of the user's files.
/// </summary>
internal sealed record HolidayList(IReadOnlyList<string> Regions, IReadOnlyList<ListedHoliday> Listed)
{
    /// <summary>
    /// Each date with its name. A date can come twice, and then the first name counts: a file's if it gives one, and
    /// otherwise the first region's.
    /// </summary>
    public IEnumerable<Holiday> Dates(int firstYear, int lastYear)
    {
        var listed = Listed.ToLookup(
            row => row.IsRemoved,
            row => new Holiday(LocalDate.FromDateOnly(row.Date), row.Name)
        );
        var removed = listed[true].Select(holiday => holiday.Date).ToHashSet();
        return listed[false]
            .Concat(Regions.SelectMany(region => HolidayRegions.Dates(region, firstYear, lastYear)))
            .Where(holiday => !removed.Contains(holiday.Date))
            .OrderBy(holiday => string.IsNullOrWhiteSpace(holiday.Name));
    }
}
