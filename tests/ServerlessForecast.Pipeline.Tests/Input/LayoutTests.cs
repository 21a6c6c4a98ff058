using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class LayoutTests
{
    private const string Start = "PT1H 2024-01-15 00:00:";
    private const string A = "2024-01-15 00:00",
        B = "2024-01-15 01:00",
        C = "2024-01-15 02:00";

    [Theory]
    [InlineData(
        $"\uFEFFCount, Timestamp ,note,SITE\r\n3.0,{C},x,\"a, b\"\r\n\r\n,{B},,\"a, b\"\r\n0,{A},,\"a, b\"\r\n,,,",
        $"a, b {Start} 0 - 3"
    )]
    [InlineData($"unique_id,ds,y|7,{A},1|7,{B},NA|7,{C},-1", $"7 {Start} 1 - -")]
    [InlineData($"time\tlaunches\ttemp_c\twave height|{A}\t1\t20\t2|{B}\t2\t21\t1", $"ramp {Start} 1 2")]
    [InlineData(
        $"Zeit;Long Beach;Wind Point;Status|{A};1;3;0|{B};2;4;0",
        $"Long Beach {Start} 1 2; Wind Point {Start} 3 4"
    )]
    [InlineData($"time,In,Out|{A},1,3|{B},2,4", $"ramp In {Start} 1 2; ramp Out {Start} 3 4")]
    [InlineData(
        $"ramp,time,launches,retrievals|a,{A},1,3|a,{B},2,4",
        $"a launches {Start} 1 2; a retrievals {Start} 3 4"
    )]
    [InlineData(
        $"time,Oak,,Elm,|,In,Out,In,Out|{A},1,2,3,4|{B},1,2,3,4",
        $"Oak In {Start} 1 1; Oak Out {Start} 2 2; Elm In {Start} 3 3; Elm Out {Start} 4 4"
    )]
    [InlineData(
        $"Report|Exported,2024-06-01||time,count|,boats|{A},1|{B},2|Total,3||Made by the counter",
        $"ramp {Start} 1 2"
    )]
    [InlineData($"\"\",time,Oak|1,{A},5|2,{B},5|3,{C},7", $"Oak {Start} 5 5 7")]
    [InlineData($"a,{A},1|a,{B},2|b,{A},3|b,{B},4", $"a {Start} 1 2; b {Start} 3 4")]
    [InlineData($"Paikka,Aika,Määrä|a,{A},1|b,{A},3|a,{B},2|b,{B},4", $"a {Start} 1 2; b {Start} 3 4")]
    [InlineData($"station_id,station_name,direction,time,count|5,Oak,N,{A},1|5,Oak,N,{B},2", $"Oak N {Start} 1 2")]
    [InlineData(
        $"site,mode,time,count|a,bike,{A},1|a,foot,{A},3|a,bike,{B},2|a,foot,{B},4",
        $"a bike {Start} 1 2; a foot {Start} 3 4"
    )]
    [InlineData("date,hour,count|2024-01-15,0,1|2024-01-15,1,2", $"ramp {Start} 1 2")]
    [InlineData("date,hour,count|2024-01-15,1,1|2024-01-15,2,2|2024-01-15,24,3", $"ramp {Start} 1 2 3")]
    [InlineData("date,time,count|2024-01-15,0,1|2024-01-15,100,2|2024-01-15,200,3", $"ramp {Start} 1 2 3")]
    [InlineData("date,period,count|2024-01-15,00:00-01:00,1|2024-01-15,01:00-02:00,2", $"ramp {Start} 1 2")]
    [InlineData(
        "Year,Month,Mdate,Day,Time,Hourly_Counts|2024,January,15,Monday,0,1|2024,January,15,Monday,1,2",
        $"ramp {Start} 1 2"
    )]
    [InlineData($"start,end,count|{A},{B},1|{B},{C},2", $"ramp {Start} 1 2")]
    [InlineData($"period end,count|{B},1|{C},2", $"ramp {Start} 1 2")]
    [InlineData(
        "id,date,12:00-1:00 AM,1:00-2:00AM,2-3am,3:00 AM,Total|9,2024-01-15,1,2,3,4,10",
        $"ramp {Start} 1 2 3 4"
    )]
    [InlineData($"time,count|{A}:03,1|2024-01-15 00:59:58,2|{C}:01,3", $"ramp {Start} 1 2 3")]
    [InlineData(
        "ramp,time,length|a,2024-01-15 00:17,5|a,2024-01-15 00:17,6|a,2024-01-15 02:41,4|a,2024-01-15 02:59,4",
        $"a {Start} 2 0 2"
    )]
    [InlineData(
        $"File,Time,Count|1.JPG,{A},1|2.JPG,2024-01-15 00:30,2|3.JPG,{B},0|4.JPG,2024-01-15 01:30,0|5.JPG,2024-01-15 03:00,1",
        $"ramp {Start} 3 0 - 1"
    )]
    [InlineData(
        "Log|  *Counter name   :Oak|PERIOD (1/24/0=Timestamps) :001|24-01-15,00:00,00001,00000|24-01-15,01:00,00012,00000|END OF DATA",
        $"Oak {Start} 1 12"
    )]
    [InlineData(
        "  *Counter name   :Elm|PERIOD (1/24/0=Timestamps) :000|24-01-15,00:10:04,1,0|24-01-15,00:10:04,1,0|24-01-15,02:00:00,1,0",
        $"Elm {Start} 2 0 1"
    )]
    public void EachLayout_IsReadWithNoOptions(string text, string expected) =>
        Assert.Equal(expected, Read(text).Show());

    [Theory]
    [InlineData("1,5 2 0,25", "1.5 2 0.25")]
    [InlineData("1.250 17 1.000.000", "1250 17 1000000")]
    [InlineData("1,250 17 3", "1250 17 3")]
    [InlineData("1.250 0.5 3", "1.25 0.5 3")]
    [InlineData("1.234,5 1\u00A0000 1e2", "1234.5 1000 100")]
    [InlineData("5.000 2.000 n/a", "5 2 -")]
    public void Numbers_AreReadByWhatTheWholeFileShows(string counts, string expected) =>
        Assert.Equal(
            $"ramp {Start} {expected}",
            Read(
                    "time;count"
                        + string.Concat(counts.Split(' ').Select((count, hour) => $"|2024-01-15 {hour}:00;{count}"))
                )
                .Show()
        );

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("site,timestamp,count|", 1, "no rows")]
    [InlineData("site,count|a,1", 2, "No column holds dates")]
    [InlineData($"site,timestamp|a,{A}|a,{B}|a,{C}", 1, "No column holds counts")]
    [InlineData($"time,Oak,Oak|{A},1,2", 1, "several columns 'Oak'")]
    [InlineData($"site,time,count|a,{A},1||a,{B},3e9", 4, "'3e9' in the column 'count' is not a count")]
    [InlineData($"site,time,count|\"a|b\",{A},1|c,{A},lots", 4, "'lots'")]
    [InlineData($"site,time,count|a,{A},1,234", 2, "4 fields")]
    [InlineData($"site,time,count|a,{A},1|a,{B}", 3, "2 fields")]
    [InlineData($"site,time,count|a,{A},\"1|a,{B},2|a,{C},3", 2, "does not end")]
    [InlineData($"site,time,count|a,{A},1|a,{B},1|a,soon,2", 4, "'soon' is not a timestamp")]
    [InlineData($"site,time,count|a,soon,2|a,{A},1|a,{B},1|a,{C},1", 2, "'soon' is not a timestamp")]
    [InlineData($"site,time,count|a,{A},1|a,0224-01-15 01:00,1", 3, "not a timestamp")]
    [InlineData($"site,time,count|a,{A},1|,{B},1", 3, "name is empty")]
    [InlineData($"site,time,count|a,{A},1|a,{B},1|a,{A},2", 4, "Line 2 gives 'a' another count")]
    [InlineData($"time,count|{A},1|2024-01-15 01:17,1|{C},1|2024-01-15 03:00,1", 3, "off the PT1H grid")]
    [InlineData($"time,count|{A},1|{B},1|2199-01-15 02:00,1", 4, "spans more than")]
    [InlineData($"time;count|{A};1.250|{B};2.375", 2, "could be a decimal mark")]
    public void ABadFile_IsRefusedWithItsLineAndCause(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => Read(text)).Refusal;

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(line, refusal.Line);
    }

    [Fact]
    public void EveryGuess_CanBeOverridden()
    {
        var options = new ReadingOptions
        {
            Separator = "!",
            HeaderLine = 2,
            TimeColumns = ["when"],
            SiteColumns = ["kind"],
            CountColumns = ["id"],
            DecimalMark = ",",
            Missing = ["999"],
            DateOrder = DateOrder.Ymd,
            Stamps = StampPosition.End,
        };

        Assert.Equal(
            $"x {Start} 1.25 -",
            Read("site!count|when!id!kind|24/01/15 1:00!1,250!x|24/01/15 2:00!999!x", options).Show()
        );
        Assert.Equal(
            $"z {Start} 5 1",
            Read($"time,count|{A},2|{A},3|{B},1", new() { Layout = Layout.Events, Site = "z" }).Show()
        );
    }

    [Theory]
    [InlineData("place;ost;nord;bikes", "Oak;{0};2683401;", "Oak")]
    [InlineData("felt nr;unit;weight;bikes", "{0};cars;7;", "ramp 1")]
    [InlineData("spor;unit;weight;bikes", "{0};cars;7;", "1")]
    public void NumbersThatDescribeTheSite_AreNotCounts(string header, string fields, string first)
    {
        var sites = header.StartsWith("place", StringComparison.Ordinal) ? 1 : 2;
        var rows = Enumerable
            .Range(1, sites)
            .SelectMany(site =>
                Enumerable
                    .Range(0, 24)
                    .Select(hour =>
                        $"|2024-01-15 {hour}:00;{fields.Replace("{0}", $"{site}", StringComparison.Ordinal)}{hour % 5}"
                    )
            );

        var file = Read($"time;{header}{string.Concat(rows)}");

        Assert.Equal(first, file.Sites[0].Site);
        Assert.Equal(
            Enumerable.Repeat<double?>(46, sites),
            file.Sites.Select(site => site.Readings.Sum(each => each.Count))
        );
    }

    [Fact]
    public void TooManyColumnsOrSites_AreRefused()
    {
        var wide = string.Join(',', Enumerable.Range(0, Limits.Columns + 1));
        var sites = string.Concat(Enumerable.Range(0, Limits.Sites + 1).Select(site => $"|s{site},{A},1"));

        Assert.Contains(
            "5000 columns",
            Assert.Throws<RefusedFileException>(() => Read($"{wide}|{wide}")).Refusal.Cause
        );
        Assert.Contains(
            "20000 sites",
            Assert.Throws<RefusedFileException>(() => Read($"site,time,count{sites}")).Refusal.Cause
        );
    }

    [Fact]
    public void ASum_IsASeriesAndIsNoted() =>
        Assert.Contains(
            "'All' is the sum of 'Oak', 'Elm', so do not add it to them.",
            Read($"time,Oak,Elm,All|{A},1,2,3|{B},4,,4").Notes
        );

    [Fact]
    public void ANameMistypedOnce_JoinsItsSiteWithAWarning()
    {
        var file = Read(
            "site,time,count"
                + string.Concat(
                    Enumerable.Range(0, 24).Select(hour => $"|{(hour == 5 ? "OAK." : "Oak")},2024-01-15 {hour}:00,1")
                )
        );

        Assert.Equal(24, file.Sites.Single().Readings.Count);
        Assert.Equal(["'OAK.' in line 7 is taken to be 'Oak'. Correct its name."], file.Warnings);
    }

    [Theory]
    [InlineData("Broome_2024.csv.gz", "Broome")]
    [InlineData("2023-24 Point Peron.xlsx", "Point Peron")]
    [InlineData("north/Denham/2024/export.csv", "Denham")]
    [InlineData("broome-2025 (1).csv", "broome")]
    [InlineData("broome(2).json", "broome")]
    [InlineData("broome 2025 - Copy (2).xlsx", "broome")]
    [InlineData("Denham (1)/export.csv", "Denham")]
    [InlineData("Denham (north).csv", "Denham (north)")]
    [InlineData("2024/ramp 66.CSV", "ramp 66")]
    public void WithNoSiteColumn_TheFolderOrTheFileNamesTheSite(string path, string site) =>
        Assert.Equal(site, SiteNames.OfFile(path));
}
