using System.Globalization;
using CsvHelper;
using ServerlessForecast.Core;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>Writes a region's holidays as a holidays file, to check or to edit.</summary>
public static class RegionHolidays
{
    public const int FirstYear = 1800,
        LastYear = 2200;

    /// <summary>What is wrong with a region's code, or null.</summary>
    public static string? Fault(string code) =>
        HolidayRegions.Contains(code)
            ? null
            : "There is no holiday region "
                + $"{RefusedFileException.Quote(code)}.{Suggestion.For(code, HolidayRegions.Codes)} The regions are "
                + $"{string.Join(", ", HolidayRegions.Codes)}.";

    public static void Write(TextWriter output, string code, int firstYear, int lastYear)
    {
        using var csv = new CsvWriter(
            output,
            new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = output.NewLine },
            leaveOpen: true
        );
        csv.WriteRecords(
            HolidayRegions
                .Dates(code, firstYear, lastYear)
                .OrderBy(holiday => holiday.Date)
                .Select(holiday => new
                {
                    date = holiday.Date.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture),
                    name = holiday.Name,
                })
        );
    }
}
