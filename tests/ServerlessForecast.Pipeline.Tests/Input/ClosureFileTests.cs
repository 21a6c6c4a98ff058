using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class ClosureFileTests
{
    [Theory]
    [InlineData(
        "site,days|gate,Sat-Sun|Boat ramp,Mondays and Wed to Thu",
        "gate Saturday Sunday; Boat ramp Monday Wednesday Thursday",
        null
    )]
    [InlineData(
        "Closures|Ramp;Weekdays;Times;Reason|gate;Sat;n/a;staff|;-;8pm-5am|Source: the council",
        "gate Saturday; 20:00 05:00",
        null
    )]
    [InlineData("hours|20-24|8-10pm", "20:00 00:00; 20:00 22:00", null)]
    [InlineData(
        "site,start,end|a,11-01,03-31|b,01-Nov,March 31|c,14/03/2025",
        "a 11-01 03-31; b 11-01 03-31; c from 2025-03-14T00:00:00",
        null
    )]
    [InlineData(
        "site,closed from,closed until|a,45720,45720",
        "a from 2025-03-04T00:00:00 to 2025-03-05T00:00:00",
        null
    )]
    [InlineData("site,start,end|Old town boat ramp,,", "Old town boat ramp", null)]
    [InlineData("site,start,reopens|a,2025-03-04,2025-03-09", "a from 2025-03-04T00:00:00", "Not used: 'reopens'")]
    [InlineData("site,when,hours|a,Sat,20-5", "a 20:00 05:00", "Not used: 'when'")]
    public void AFile_IsRead_WithADoubtOnlyForAGuess(string text, string expected, string? doubt)
    {
        var file = Reader.Auxiliary(text);

        Assert.Equal(expected, Show(file));
        file.AssertDoubt(doubt);
    }

    [Theory]
    [InlineData("site\na", 1, "none of the columns")]
    [InlineData("start,end,hour\n,,20-5", 1, "Did you mean hours?")]
    [InlineData("start,end\n11-01,", 2, "not a month and a day")]
    [InlineData("start,end\n31-03,11-01", 2, "not a month and a day")]
    [InlineData("start,end\n2025-02-01,2025-01-01", 2, "does not end after")]
    [InlineData("start,end\n2025-02-01,#REF!", 2, "not a timestamp")]
    [InlineData("days\nSat-Sun\nweekends", 3, "not a list of weekdays")]
    [InlineData("days\nSat-Sun\nfirst Monday each month", 3, "not a list of weekdays")]
    [InlineData("days,notes\nSat,\nMon,\n,ask", 4, "would close everything")]
    [InlineData("hours\n20:00", 2, "not a range of hours")]
    public void ABadClosure_IsRefusedWithItsLine(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => Show(Reader.Auxiliary(text))).Refusal;

        Assert.Equal(line, refusal.Line);
        Assert.Contains(cause, refusal.Cause);
    }

    private static string Show(AuxiliaryFile file) =>
        string.Join(
            "; ",
            from site in ClosureFile.Read(file)
            from row in site
            select string.Join(' ', Parts(row).Prepend(site.Key).Where(part => part.Length > 0))
        );

    private static IEnumerable<string> Parts(ClosureRow row) =>
        [
            row.Start is null ? "" : $"from {row.Start:s}",
            row.End is null ? "" : $"to {row.End:s}",
            .. row.Dates?.Select(date => $"{date:O}"[5..]) ?? [],
            .. row.Days?.Select(day => $"{day}") ?? [],
            .. row.Hours?.Select(time => $"{time:O}"[..5]) ?? [],
        ];
}
