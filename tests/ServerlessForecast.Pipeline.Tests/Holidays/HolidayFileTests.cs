using NodaTime;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Tests.Input;

namespace ServerlessForecast.Pipeline.Tests.Holidays;

public class HolidayFileTests
{
    [Theory]
    [InlineData("date,name|04/03/2025,a|25/04/2025,b", "2025-03-04 a; 2025-04-25 b", null)]
    [InlineData("date,name|04/03/2025,a|4/25/2025", "2025-04-03 a; 2025-04-25", null)]
    [InlineData("date|25/12/24|26/12/24", "2024-12-25; 2024-12-26", null)]
    [InlineData("Holidays|date|45720|Source: the council", "2025-03-04", null)]
    [InlineData("Datum;Feiertag|04.03.2025;a", "2025-03-04 a", null)]
    [InlineData("year,month,day,name|2025,3,4,a", "2025-03-04 a", null)]
    [InlineData("name,from,to|a,2025-03-04,2025-03-05|b,2025-04-01,", "2025-03-04 a; 2025-03-05 a; 2025-04-01 b", null)]
    [InlineData("end,date,name,action|2025-03-09,2025-03-04,Total eclipse,n/a", "2025-03-04 Total eclipse", null)]
    [InlineData("date,description|2025-03-04,a", "2025-03-04", "Head it name")]
    [InlineData("2025-03-04,Holiday|2025-03-05,b", "2025-03-04 Holiday; 2025-03-05 b", "no header")]
    [InlineData(
        "date|04/03/2025|05/03/2025",
        "2025-03-04; 2025-03-05",
        "'04/03/2025' in line 2 is taken to be 4 March 2025"
    )]
    [InlineData("date|25/12/24|25/12/25", "2024-12-25; 2025-12-25", "Nothing settles")]
    public void AFile_IsRead_WithADoubtOnlyForAGuess(string text, string expected, string? doubt)
    {
        var file = Reader.Auxiliary(text);

        Assert.Equal(expected, Show(file));
        file.AssertDoubt(doubt);
    }

    [Fact]
    public void InTheUnitedStates_TheGuessIsMonthFirst()
    {
        var file = Reader.Auxiliary("date|04/03/2025") with { Zone = DateTimeZoneProviders.Tzdb["US/Eastern"] };

        Assert.Equal("2025-04-03", Show(file));
        file.AssertDoubt("3 April 2025");
    }

    [Fact]
    public void ItsOwnDates_WinOverTheUsualOrder() =>
        Assert.Equal(
            "2025-03-04; 2025-04-25",
            Show(Reader.Auxiliary("date|04/03/2025|25/04/2025") with { UsualOrder = DateOrder.Mdy })
        );

    [Theory]
    [InlineData("date,name|2025-03-04,a|TBA,Regatta", 3, "'TBA' is not a timestamp")]
    [InlineData("date|2025-03-04|Easter Monday", 3, "'Easter Monday' is not a timestamp")]
    [InlineData("date,action|2025-03-04,drop", 2, "not an action")]
    [InlineData("start,end|2025-03-04,2052-03-05", 2, "over a year later")]
    [InlineData("date,name", 1, "no rows")]
    public void ABadFile_IsRefusedAtItsLine(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => Show(Reader.Auxiliary(text))).Refusal;

        Assert.Equal(line, refusal.Line);
        Assert.Contains(cause, refusal.Cause);
    }

    private static string Show(AuxiliaryFile file) =>
        string.Join("; ", HolidayFile.Read(file).Select(row => $"{row.Date:O} {row.Name}".Trim()));
}
