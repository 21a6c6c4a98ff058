using System.Globalization;
using System.Text;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Tests.Input;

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
    [InlineData("date,rain|03/03/2025,1|04/03/2025,2|05/03/2025,3", "rain 03-03 00:00+24h: 1 2 3")]
    [InlineData("date,rain|3/3/2025,1|3/4/2025,2|3/5/2025,3", "rain 03-03 00:00+24h: 1 2 3")]
    [InlineData("Day,rain|45719,1|45720,n/a|45721,3|45722,#N/A", "rain 03-03 00:00+24h: 1 3")]
    [InlineData(
        "Weather data|Date,2025-04-01|date,rain|yyyy-mm-dd,l/m2|2025-03-03,1|Total,1|Source: the bureau",
        "rain 03-03 00:00+24h: 1"
    )]
    [InlineData("date,rain,notes|2025-03-03,1,gauge moved|2025-03-04,2|2025-03-05,3,7", "rain 03-03 00:00+24h: 1 2 3")]
    [InlineData(
        "Datum;Regen;Druck|03.03.2025;1,250;1.012,5|04.03.2025;-0,5;998",
        "Regen 03-03 00:00+24h: 1.25 -0.5; Druck 03-03 00:00+24h: 1012.5 998"
    )]
    [InlineData("date,hour,tide|2025-03-03,5,1|2025-03-03,6,2", "tide 03-03 05:00+1h: 1 2")]
    [InlineData("date,time,tide|2025-03-03,5:00 PM,1|2025-03-03,6:00 PM,2", "tide 03-03 17:00+1h: 1 2")]
    [InlineData("year,month,day,hour,tide|2025,3,3,5,1|2025,3,3,6,2", "tide 03-03 05:00+1h: 1 2")]
    [InlineData("period end,tide|2025-03-03 05:00,1|2025-03-03 06:00,2", "tide 03-03 04:00+1h: 1 2")]
    [InlineData(
        "station,date,rain|Airport,2025-03-03,T|Airport,2025-03-04,2|Airport,2025-03-05,trace",
        "rain 03-03 00:00+24h: 0 2 0"
    )]
    [InlineData(
        "time,x|2025-03-03 04:00-05:00,1|2025-03-03 05:00-06:00,2|2025-03-03 06:00-07:00,3",
        "x 03-03 04:00+1h: 1 2 3"
    )]
    [InlineData("ramp,date,rain|a,2025-03-03,1", "a rain 03-03 00:00+24h: 1")]
    [InlineData(
        "date,open,fair,quality|2025-03-03,TRUE,yes,Y|2025-03-04,false,,N",
        "open 03-03 00:00+24h: 1 0; fair 03-03 00:00+24h: 1 0"
    )]
    [InlineData(
        ",Wind,,Rain|date,max,mean,max|2025-03-03,3,2,1",
        "Wind max 03-03 00:00+24h: 3; Wind mean 03-03 00:00+24h: 2; Rain max 03-03 00:00+24h: 1"
    )]
    public void AnOrdinaryFile_IsReadWithoutADoubt(string text, string expected) => AssertReading(text, expected, null);

    [Theory]
    [InlineData("date,tide|2025-03-03,1.250|2025-03-04,2|2025-03-05,-1", "tide 03-03 00:00+24h: 1.25 2 -1")]
    [InlineData(",date,x|0,2025-03-03,1.|1,2025-03-04,1e-003", "x 03-03 00:00+24h: 1 0.001")]
    [InlineData(
        "date,hours,station|2025-03-03,7,4|2025-03-04,9,4",
        "hours 03-03 00:00+24h: 7 9; station 03-03 00:00+24h: 4 4"
    )]
    [InlineData("time,x|2025-03-03T04:00-05:00,1|2025-03-04T04:00-05:00,2", "x 03-03 09:00+24h: 1 2")]
    [InlineData("date,year,month|2025-03-03,2025,3", "year 03-03 00:00+24h: 2025; month 03-03 00:00+24h: 3")]
    [InlineData(
        "date,may_2025,day length|2025-03-03,0,43000",
        "may_2025 03-03 00:00+24h: 0; day length 03-03 00:00+24h: 43000"
    )]
    public void AFileOfTheFirstRelease_KeepsItsMeaning(string text, string expected) =>
        AssertReading(text, expected, null);

    [Theory]
    [InlineData(
        "date,x|2025-03-03,1|2025-03-04,about 2|2025-03-05,3",
        "x 03-03 00:00+24h: 1 3",
        "'about 2' in 'x' (line 3)"
    )]
    [InlineData("date,x,y|2025-03-03,1,2 mm|2025-03-04,2,3 mm", "x 03-03 00:00+24h: 1 2", "the column is not used")]
    [InlineData("date;x|2025-03-03;1,250|2025-03-04;980", "x 03-03 00:00+24h: 1250 980", "separate thousands")]
    [InlineData("date,x,gauge|2025-03-03,1,a|2025-03-03,2,b", "x 03-03 00:00+24h: 1 2", "line 3 repeat a time")]
    public void AGuess_RaisesADoubt(string text, string expected, string doubt) => AssertReading(text, expected, doubt);

    [Theory]
    [InlineData("0 -999 12", "0 12")]
    [InlineData("0 -99.9 250", "0 250")]
    [InlineData("-12 -99.9 30 -9999", "-12 30")]
    [InlineData("10 99 999 350", "10 99 350")]
    [InlineData("0 99.9 999.9 60", "0 99.9 60")]
    [InlineData("0.5 99 2", "0.5 2")]
    [InlineData("1012 9999.9 999.9 99999", "1012 999.9")]
    [InlineData("3 9.97e36", "3")]
    [InlineData("1010 999 1015 999.9", null)]
    [InlineData("40 99 45", null)]
    [InlineData("-80 -99 20", null)]
    public void AMarker_IsUnknown_OnlyFarFromTheOtherValues(string values, string? kept)
    {
        var file = Reader.Auxiliary(
            "date,x" + string.Concat(values.Split(' ').Select((value, day) => $"|2025-03-0{day + 1},{value}"))
        );

        Assert.Equal(kept ?? values, Show(file).Split(": ")[1]);
        file.AssertDoubt(kept is null ? null : "lies far from the other values");
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("parquet")]
    [InlineData("xlsx")]
    [InlineData("utf-16")]
    public void EveryFormat_GivesTheSameValues(string format)
    {
        string[][] rows =
        [
            ["date", "tide", "fair"],
            ["2025-03-03T00:00:00", "1.125", "true"],
            ["2025-03-04T00:00:00", "2", "false"],
        ];
        var file = Reader.Auxiliary(
            format switch
            {
                "gzip" => SampleFiles.Gzip(Encoding.UTF8.GetBytes(SampleFiles.Text(rows))),
                "parquet" => SampleFiles.Parquet(rows),
                "xlsx" => SampleFiles.Workbook(
                    (
                        "About",
                        [
                            ["Read by the harbour master"],
                        ]
                    ),
                    ("2024", rows[..2]),
                    ("2025", [rows[0], rows[2]])
                ),
                _ => Encoding.Unicode.GetBytes(SampleFiles.Text(rows, '\t')),
            }
        );

        Assert.Equal("tide 03-03 00:00+24h: 1.125 2; fair 03-03 00:00+24h: 1 0", Show(file));
        file.AssertDoubt(null);
    }

    [Fact]
    public void AHeaderThatSaysUtc_WinsOverTheZone() =>
        Assert.Equal(
            "x 03-03 05:00+1h: 1",
            Show(Reader.Auxiliary("Time (UTC),x|2025-03-03 05:00,1") with { Zone = Perth })
        );

    [Theory]
    [InlineData("wind,rain\n3,1\n", 1)]
    [InlineData("date\n2024-01-01\n", 1)]
    [InlineData("date,sky\n2024-01-01,clear\n", 1)]
    [InlineData("date,rain,rain\n2024-01-01,1,2\n", 1)]
    [InlineData("date,rain\n2024-01-01,1\n2024-02-30,2\n", 3)]
    [InlineData("date,rain\n2024-01-01,1\n2024-01-02,2,5\n", 3)]
    public void ABadFile_IsRefusedAtItsLine(string text, int line) =>
        Assert.Equal(line, Assert.Throws<RefusedFileException>(() => Read(text)).Refusal.Line);

    private static void AssertReading(string text, string expected, string? doubt)
    {
        var file = Reader.Auxiliary(text);
        Assert.Equal(expected, Show(file));
        file.AssertDoubt(doubt);
    }

    /// <summary>Each column as "site name start+length: values", with its first span's start in UTC.</summary>
    private static string Show(AuxiliaryFile file) =>
        string.Join(
            "; ",
            from site in CovariateFile.Read(file)
            from column in site
            let start = Instant.FromUnixTimeSeconds(column.Spans[0].Start)
            let hours = (column.Spans[0].End - column.Spans[0].Start) / 3600
            let values = column.Spans.Select(span => span.Value.ToString(CultureInfo.InvariantCulture))
            select FormattableString
                .Invariant($"{site.Key} {column.Name} {start:MM-dd HH:mm}+{hours}h: {string.Join(' ', values)}")
                .Trim()
        );

    private static TimeGrid Grid(GridInterval interval) => new(new LocalDateTime(2024, 1, 1, 0, 0), interval, Perth);

    private static ILookup<string, CovariateColumn> Read(string text) =>
        CovariateFile.Read(Reader.Auxiliary(text) with { Zone = Perth });
}
