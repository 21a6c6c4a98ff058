using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class OutageFileTests
{
    [Theory]
    [InlineData("site,start,end|a,04/03/2025,02/04/2025", "a 03-04 00:00 to 04-03 00:00", null)]
    [InlineData("site,start,end|a,03/04/2025,04/02/2025", "a 03-04 00:00 to 04-03 00:00", null)]
    [InlineData(
        "site,start,end|a,45720,45721|b,45720.25,45720.5",
        "a 03-04 00:00 to 03-06 00:00; b 03-04 06:00 to 03-04 12:00",
        null
    )]
    [InlineData(
        "site,start,end|a,2025-03-04,2025-03-05T00:00:00|b,2025-03-04,4 Mar 2025 7pm",
        "a 03-04 00:00 to 03-05 00:00; b 03-04 00:00 to 03-04 19:00",
        null
    )]
    [InlineData(
        "Outage log|Ramp,From,To,Reason|,dd/mm/yyyy,dd/mm/yyyy|#2,14/03/2025,14/03/2025|Total,,,1|Checked by staff",
        "#2 03-14 00:00 to 03-15 00:00",
        null
    )]
    [InlineData(
        "site,Start date,Start time,End date,End time|a,2025-03-04,1030,2025-03-05,24|b,2025-03-04,,2025-03-04,",
        "a 03-04 10:30 to 03-06 00:00; b 03-04 00:00 to 03-05 00:00",
        null
    )]
    [InlineData("site,date,from,to|a,2025-03-04,10pm,2:00", "a 03-04 22:00 to 03-05 02:00", null)]
    [InlineData("date,notes|2025-03-04,storm", "03-04 00:00 to 03-05 00:00", null)]
    [InlineData(
        "site,date,start,end,cost|NA,2025-01-01,2025-03-04,2025-03-04,20",
        "NA 03-04 00:00 to 03-05 00:00",
        null
    )]
    [InlineData("site,start,end|a,04/03/2025,05/03/2025", "a 03-04 00:00 to 03-06 00:00", "Nothing settles")]
    [InlineData("site,start,end|a,45720.5,45721", "a 03-04 12:00 to 03-06 00:00", "a date or midnight")]
    [InlineData("slipway,start,end|a,2025-03-04,2025-03-04", "03-04 00:00 to 03-05 00:00", "Not used: 'slipway'")]
    [InlineData("site,date,hours|a,2025-03-04,3", "a 03-04 00:00 to 03-05 00:00", "Not used: 'hours'")]
    [InlineData(
        "site,start,start time,end|a,2025-03-04,10:00,2025-03-04",
        "a 03-04 00:00 to 03-05 00:00",
        "Not used: 'start time'"
    )]
    public void AFile_IsRead_WithADoubtOnlyForAGuess(string text, string expected, string? doubt)
    {
        var file = Reader.Auxiliary(text);

        Assert.Equal(expected, Show(file));
        file.AssertDoubt(doubt);
    }

    [Fact]
    public void InAWorkbook_ADateIncludesItsDay_AndEachSheetIsASite()
    {
        string[][] rows =
        [
            ["start", "end"],
            ["2025-03-04T00:00:00", "2025-03-05T00:00:00"],
        ];
        var file = Reader.Auxiliary(
            SampleFiles.Workbook(
                ("a", rows),
                (
                    "Read me",
                    [
                        ["Kept by the ranger"],
                    ]
                ),
                ("b", rows)
            )
        );

        Assert.Equal("a 03-04 00:00 to 03-06 00:00; b 03-04 00:00 to 03-06 00:00", Show(file));
        file.AssertDoubt(null);
    }

    [Theory]
    [InlineData("site,start|a,2025-03-04", 1, "no column 'end'")]
    [InlineData("site,from,to|a,10:00,12:00", 1, "no column holds their dates")]
    [InlineData("site,start,end|a,2025-03-04", 2, "has no end")]
    [InlineData("site,start,end|a,2025-03-04,2025-03-05|Mean Creek,2025-13-01,ongoing", 3, "'2025-13-01' is not")]
    [InlineData("site,start,end|a,2025-03-04,2025-03-05|b,unknown,unknown", 3, "'unknown' is not")]
    [InlineData("site,start,end|a,2025-03-04,2025-03-01", 2, "ends before it starts")]
    public void ABadFile_IsRefusedAtItsLine(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => Show(Reader.Auxiliary(text))).Refusal;

        Assert.Equal(line, refusal.Line);
        Assert.Contains(cause, refusal.Cause);
    }

    private static string Show(AuxiliaryFile file) =>
        string.Join(
            "; ",
            from site in Outage.ReadFile(file)
            from outage in site
            let times = (Start: Instant.FromUnixTimeSeconds(outage.Start), End: Instant.FromUnixTimeSeconds(outage.End))
            select FormattableString
                .Invariant($"{site.Key} {times.Start:MM-dd HH:mm} to {times.End:MM-dd HH:mm}")
                .Trim()
        );
}
