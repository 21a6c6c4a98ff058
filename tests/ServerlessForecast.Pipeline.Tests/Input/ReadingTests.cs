using System.Text;
using CsCheck;
using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class ReadingTests
{
    private const string Header = SampleCsv.Header;

    [Fact]
    public void AnOrdinaryExport_IsReadWithItsOutages()
    {
        var site = Read(
            "\uFEFFCount, Timestamp ,note,SITE\r\n3.0,2024-01-01 02:00:00,x,\"a, b\"\r\n\r\n,2024-01-01T01:00,,\"a, b\"\r\n0,2024-01-01 0:00,,\"a, b\"\r\n,,,\r\n"
        );

        Assert.Equal("a, b", site.Site);
        Assert.Equal([new(Hour(1, 1, 0), 0), new(Hour(1, 1, 1), null), new Reading(Hour(1, 1, 2), 3)], site.Readings);
    }

    [Theory]
    [InlineData("PT15M", "2024-01-01T00:00 2024-01-01T00:15 2024-01-01T00:30 2024-01-01T00:45 2024-01-01T09:00")]
    [InlineData("PT1H", "2024-01-01T00:00 2024-01-01T02:00 2024-01-01T05:00 2024-01-01T09:00")]
    [InlineData("PT1H", "2024-01-01T00:30+08:00 2024-01-01T01:30+0800 2024-01-01T02:30+08 2023-12-31T19:30Z")]
    [InlineData("P1D", "2024-01-01 2024-01-03 2024-01-08")]
    [InlineData("P1D", "2024-03-30T00:00+01:00 2024-03-31T00:00+01:00 2024-04-01T00:00+02:00")]
    [InlineData("P7D", "2024-01-01 2024-01-08 2024-01-22")]
    [InlineData("P1M", "2024-01-01 2024-02-01 2024-04-01")]
    [InlineData("P1M", "2024-01-31 2024-02-29 2024-03-31")]
    public void TheGrid_IsInferredThroughAbsentRows(string expected, string times) =>
        Assert.Equal(
            expected,
            Read(Header + string.Concat(times.Split(' ').Select(time => $"a,{time},1\n"))).Interval.ToString()
        );

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("site,timestamp,count\n", 1, "no rows")]
    [InlineData("site,when,count\na,2024-01-01,1\n", 1, "no column 'timestamp'")]
    [InlineData("site,count,timestamp,count\n", 1, "several columns 'count'")]
    [InlineData(Header + "a,2024-01-01,1\n\na,2024-01-02,-1\n", 4, "'-1' is not a count")]
    [InlineData(Header + "\"a\nb\",2024-01-01,1\nc,2024-01-01,NaN\n", 4, "'NaN' is not a count")]
    [InlineData(Header + "a,2024-01-01,1.5\n", 2, "'1.5' is not a count")]
    [InlineData(Header + "a,2024-01-01,1,234\n", 2, "4 fields")]
    [InlineData(Header + "a,2024-01-01\n", 2, "2 fields")]
    [InlineData(Header + "a,01/02/2024,1\n", 2, "'01/02/2024' is not a timestamp")]
    [InlineData(Header + "a,0224-01-01,1\n", 2, "not a timestamp")]
    [InlineData(Header + ",2024-01-01,1\n", 2, "name is empty")]
    [InlineData(Header + "a,2024-01-01,1\na,2024-01-02,1\na,2024-01-01,2\n", 4, "Line 2 gives 'a' another count")]
    [InlineData(
        Header + "a,2024-01-01T00:00,1\na,2024-01-01T01:17,1\na,2024-01-01T02:00,1\na,2024-01-01T03:00,1\n",
        3,
        "off the PT1H grid"
    )]
    [InlineData(Header + "a,2024-01-01T00:00,1\na,2024-01-01T01:00,1\na,2199-01-01T02:00,1\n", 4, "spans more than")]
    public void ABadFile_IsRefusedWithItsLineAndCause(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => Read(text)).Refusal;

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WithAZone_ARepeatedHourIsTwoSteps(bool isNewestFirst)
    {
        string[] rows =
        [
            "a,2024-10-27T00:00,1\n",
            "a,2024-10-27T01:00,2\n",
            "a,2024-10-27T01:00,3\n",
            "a,2024-10-27T02:00,4\n",
        ];

        var site = Read(Header + string.Concat(isNewestFirst ? rows.Reverse() : rows), "Europe/London");

        Assert.Equal(
            [
                new(Hour(10, 26, 23), 1),
                new(Hour(10, 27, 0), 2),
                new(Hour(10, 27, 1), 3),
                new Reading(Hour(10, 27, 2), 4),
            ],
            site.Readings
        );
    }

    [Fact]
    public void WithAZone_TheSkippedHourMayBePaddedButNotCounted()
    {
        static SiteReadings With(int count) =>
            Read(Header + $"a,2024-03-31T00:00,1\na,2024-03-31T01:00,{count}\na,2024-03-31T02:00,3\n", "Europe/London");

        Assert.Equal([new(Hour(3, 31, 0), 1), new Reading(Hour(3, 31, 1), 3)], With(0).Readings);
        Assert.Equal(3, Assert.Throws<RefusedFileException>(() => With(2)).Refusal.Line);
    }

    [Fact]
    public void DamagedBytes_GiveAResultOrARefusal()
    {
        var original = Encoding.UTF8.GetBytes(SampleCsv.File("a", 1, 20));
        var (damage, random) = (Gen.Select(Gen.Int[0, original.Length - 1], Gen.Byte).Array[1, 4], new PCG(1, 7));

        for (var i = 0; i < 500; i++)
        {
            var bytes = original.ToArray();
            Array.ForEach(damage.Generate(random, null, out _), each => bytes[each.Item1] = each.Item2);
            var fault = Record.Exception(() => ReadAll(bytes, "Europe/London"));
            Assert.True(fault is null or RefusedFileException, fault?.ToString());
        }
    }

    private static Instant Hour(int month, int day, int hour) => Instant.FromUtc(2024, month, day, hour, 0);

    private static SiteReadings Read(string text, string zone = "UTC") =>
        ReadAll(Encoding.UTF8.GetBytes(text), zone).Single();

    private static List<SiteReadings> ReadAll(byte[] bytes, string zone) =>
        [
            .. CountCsv
                .Read(new MemoryStream(bytes))
                .Select(site => SiteTimeline.Resolve(site.Key, site.Value, DateTimeZoneProviders.Tzdb[zone])),
        ];
}
