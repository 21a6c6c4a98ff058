using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Holidays;

namespace ServerlessForecast.Cli.Commands;

internal static class HolidaysCommand
{
    private const int FirstYear = 2000,
        YearsAhead = 10;

    public static Command Create(Terminal terminal)
    {
        var region = new Argument<string>("region") { Description = "A code such as AU-WA, NZ-AUK or US." };
        var command = new Command("holidays", "Print a region's public holidays as a holidays file.") { region };
        var year = command.Valued(
            "--year",
            "n",
            $"One year, in place of those from {FirstYear} to {YearsAhead} years ahead."
        );
        command.SetAction(parsed =>
        {
            var (code, only) = (parsed.GetRequiredValue(region), parsed.Number(year));
            if (RegionHolidays.Fault(code) is { } fault)
            {
                throw new UsageException(fault);
            }

            if (only is < RegionHolidays.FirstYear or > RegionHolidays.LastYear)
            {
                throw new UsageException(
                    $"--year takes a year from {RegionHolidays.FirstYear} to {RegionHolidays.LastYear}."
                );
            }

            RegionHolidays.Write(terminal.Output, code, only ?? FirstYear, only ?? (DateTime.UtcNow.Year + YearsAhead));
        });
        return command;
    }
}
