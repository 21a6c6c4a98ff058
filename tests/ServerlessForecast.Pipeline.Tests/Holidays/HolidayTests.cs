using System.Globalization;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Tests.Input;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Holidays;

public class HolidayTests
{
    [Theory]
    [InlineData(
        "US",
        2021,
        "01-01 01-18 02-15 05-31 06-18 06-19 07-04 07-05 09-06 10-11 11-11 11-25 12-24 12-25 12-31"
    )]
    [InlineData("au-wa", 2022, "01-01 01-03 01-26 03-07 04-15 04-17 04-18 04-25 06-06 09-22 09-26 12-25 12-26 12-27")]
    [InlineData("GB", 2021, "01-01 04-02 04-05 05-03 05-31 08-30 12-25 12-26 12-27 12-28")]
    [InlineData("AU-WA", 2011, "01-01 01-03 01-26 03-07 04-22 04-25 04-26 06-06 10-28 12-25 12-26 12-27")]
    [InlineData("NZ-AUK", 2024, "01-01 01-02 01-29 02-06 03-29 04-01 04-25 06-03 06-28 10-28 12-25 12-26")]
    [InlineData("CA", 2021, "01-01 04-02 04-05 05-24 07-01 08-02 09-06 09-30 10-11 11-11 12-25 12-26 12-27 12-28")]
    [InlineData("CA-QC", 2023, "01-01 01-02 04-07 05-22 06-24 06-26 07-01 07-03 09-04 09-30 10-02 10-09 12-25")]
    public void ARegion_GivesBothRealAndObservedDates(string code, int year, string expected) =>
        Assert.Equal(expected, Dates(new HolidayList([code], []), year));

    [Fact]
    public void EveryRegion_HasHolidaysInEveryYearThatInputMayHave() =>
        Assert.All(HolidayRegions.Codes, code =>
            Assert.All([1800, 2025, 2200], year =>
                Assert.InRange(HolidayRegions.Dates(code, year, year).Count(), year == 2025 ? 4 : 0, 30)
            )
        );

    [Fact]
    public void AustraliaAndNewZealand_AgreeWithAnIndependentList()
    {
        var path = Path.Combine(Repository.Root, "../shared/data/holidays.csv");
        Assert.SkipUnless(File.Exists(path), "The list of holidays is not in ../shared/data.");

        Assert.All(
            File.ReadLines(path).Skip(1).Select(line => line.Split(',')).GroupBy(row => row[0], row => row[1]),
            region =>
                Assert.Equal(
                    region.Order(),
                    HolidayRegions
                        .Dates(region.Key, 2010, 2030)
                        .Select(each => each.Date.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture))
                        .Order()
                )
        );
    }

    [Fact]
    public void EveryRegion_HasDatesInEachYearOfThisCentury() =>
        Assert.All(HolidayRegions.Codes, code =>
            Assert.Equal(101, HolidayRegions.Dates(code, 2000, 2100).CountBy(each => each.Date.Year).Count())
        );

    [Fact]
    public void Matariki_HasADateInEveryYearThatTheLawLists() =>
        Assert.Equal(31, HolidayRegions.Dates("NZ", 2000, 2100).Count(each => each.Name == "Matariki"));

    [Fact]
    public void TheSovereignsBirthday_KeepsOneName() =>
        Assert.Equal(21, HolidayRegions.Dates("AU-WA", 2010, 2030).Count(each => each.Name == "Sovereign's Birthday"));

    [Fact]
    public void EveryRegion_IsWrittenAsAFileThatReadsBackTheSame() => Assert.All(HolidayRegions.Codes, code =>
        {
            using var text = new StringWriter();
            RegionHolidays.Write(text, code, 2021, 2022);

            Assert.Equal(
                HolidayRegions.Dates(code, 2021, 2022).OrderBy(each => each.Date),
                new HolidayList([], HolidayFile.Read(Reader.Auxiliary(text.ToString()))).Dates(2021, 2022)
            );
        });

    [Fact]
    public void AFile_CorrectsARegion()
    {
        var file = HolidayFile.Read(Reader.Auxiliary("Date,Name,Action|2021-08-30,,remove|2021-08-02,Regatta,"));

        Assert.Equal(
            "01-01 04-02 04-05 05-03 05-31 08-02 12-25 12-26 12-27 12-28",
            Dates(new HolidayList(["GB"], file), 2021)
        );
    }

    [Theory]
    [InlineData("US", 2021, 11, 25, "Thanksgiving")]
    [InlineData("US", 2022, 11, 24, "Thanksgiving")]
    [InlineData("US", 2021, 7, 4, "Independence Day")]
    [InlineData("US", 2021, 7, 5, "Independence Day (observed)")]
    [InlineData("US", 2021, 12, 31, "New Year (observed)")]
    [InlineData("GB", 2022, 12, 26, "Boxing Day")]
    [InlineData("DE-BY", 2024, 4, 1, "Ostermontag")]
    public void ARegion_NamesItsHolidays(string code, int year, int month, int day, string name) =>
        Assert.Contains(new Holiday(new LocalDate(year, month, day), name), HolidayRegions.Dates(code, year, year));

    [Fact]
    public void AFile_RenamesARegionsDates_OnlyWhereItGivesAName()
    {
        var file = HolidayFile.Read(Reader.Auxiliary("date,name|2021-04-02,Easter|2021-04-05,"));

        var calendar = new HolidayCalendar(new HolidayList(["GB"], file).Dates(2021, 2021));

        Assert.Equal("Easter", calendar.On(new LocalDate(2021, 4, 2))?.Name);
        Assert.Equal("Easter Monday", calendar.On(new LocalDate(2021, 4, 5))?.Name);
    }

    private static string Dates(HolidayList list, int year) =>
        string.Join(
            ' ',
            list.Dates(year, year).Select(each => each.Date.ToString("MM-dd", CultureInfo.InvariantCulture)).Order()
        );
}
