using System.Text;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Tests.Covariates;

public class CovariateFileTests
{
    private static readonly DateTimeZone Perth = DateTimeZoneProviders.Tzdb["Australia/Perth"];

    [Fact]
    public void ADailyValue_HoldsForItsLocalDay_AndAGapStaysUnknown()
    {
        var rain = Read("date,rain\n2024-01-01,2\n2024-01-02,NA\n2024-01-03,0.5\n2024-01-04,1\n")[""].Single();

        var values = rain.OnGrid(Grid(GridInterval.Hour), 100);

        Assert.Equal([2, 2, null, 0.5, null], [values[0], values[23], values[24], values[48], values[96]]);
    }

    [Fact]
    public void HourlyValues_AreAveragedOverADay_AndEachSiteHasItsOwn()
    {
        var columns = Read(
            "site,timestamp,tide\na,2024-01-01T05:00,1\na,2024-01-01T06:00,2\nb,2023-12-31T16:00Z,7\nb,2024-01-01T01:00,9\n"
        );

        Assert.Equal([1.5, 8], columns.Select(site => site.Single().OnGrid(Grid(GridInterval.Day), 1)[0]));
    }

    [Theory]
    [InlineData("day,rain\n2024-01-01,1\n", 1)]
    [InlineData("date\n2024-01-01\n", 1)]
    [InlineData("date,rain\n2024-01-01,1\n2024-01-02,trace\n", 3)]
    public void ABadFile_IsRefusedAtItsLine(string text, int line) =>
        Assert.Equal(line, Assert.Throws<RefusedFileException>(() => Read(text)).Refusal.Line);

    private static TimeGrid Grid(GridInterval interval) => new(new LocalDateTime(2024, 1, 1, 0, 0), interval, Perth);

    private static ILookup<string, CovariateColumn> Read(string text) =>
        CovariateFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), Perth);
}
