using ServerlessForecast.Pipeline.Input;
using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class TimeTests
{
    private static readonly ReadingOptions London = new() { Timezone = "Europe/London" };

    [Theory]
    [InlineData("2024-03-15T13:00:00.000")]
    [InlineData("2024-03-15T21:00+08:00")]
    [InlineData("2024-03-15 08:00:00-0500")]
    [InlineData("2024-03-15 13:00:00 UTC")]
    [InlineData("2024/3/15 13:00")]
    [InlineData("15.03.2024 13:00 Uhr")]
    [InlineData("15.03.2024 13.00")]
    [InlineData("3/15/2024 1:00:00 p.m.")]
    [InlineData("15/03/2024 13:00 - 14:00")]
    [InlineData("15/03/2024 13:00-14:00")]
    [InlineData("Fri, Mar 15, 2024 1 PM")]
    [InlineData("March 15th 2024 at 1:00PM")]
    [InlineData("15-Mar-24 13:00")]
    [InlineData("Fr. 15. März 2024 13:00")]
    [InlineData("ven. 15 mars 2024 13h00")]
    [InlineData("15 de marzo de 2024 13:00")]
    [InlineData("15 mrt 2024 13:00")]
    [InlineData("2024-03-15-13-00-00")]
    [InlineData("2024_03_15_13_00")]
    [InlineData("2024:03:15 13:00:00")]
    [InlineData("2024年3月15日 13時")]
    [InlineData("２０２４年３月１５日(金) 午後1時00分")]
    [InlineData("令和6年3月15日 13:00")]
    [InlineData("R6.3.15 13:00")]
    [InlineData("2024년 3월 15일 오후 1:00")]
    [InlineData("2024. 3. 15. 오후 1:00:00")]
    [InlineData("45366.54167")]
    [InlineData("202403151300")]
    [InlineData("20240315T130000Z")]
    [InlineData("1710507600")]
    public void EachWayOfWritingATime_IsRead(string time) =>
        Assert.Equal("ramp PT1H 2024-03-15 13:00: 1", Read($"time;count|{time};1").Show());

    [Theory]
    [InlineData(
        "PT15M 2024-01-01 00:00",
        "2024-01-01T00:00 2024-01-01T00:15 2024-01-01T00:30 2024-01-01T00:45 2024-01-01T09:00"
    )]
    [InlineData("PT1H 2024-01-01 00:00", "2024-01-01T00:00 2024-01-01T02:00 2024-01-01T05:00 2024-01-01T09:00")]
    [InlineData("PT1H 2024-01-01 23:00", "2024-01-01T23:00 2024-01-01T24:00 2024-01-02T01:00")]
    [InlineData("P1D 2024-03-30", "2024-03-30T00:00+01:00 2024-03-31T00:00+01:00 2024-04-01T00:00+02:00")]
    [InlineData("P7D 2024-01-01", "2024-01-01 2024-01-08 2024-01-22")]
    [InlineData("P1M 2024-01-01", "2024-01 2024-02 2024-04")]
    [InlineData("P1M 2024-01-01", "2024-01-31 2024-02-29 2024-03-31")]
    [InlineData("P1D 2024-03-01", "01/03/2024 02/03/2024 03/03/2024 04/03/2024")]
    [InlineData("P1D 2024-03-01", "3/1/24 3/2/24 3/3/24 3/4/24")]
    [InlineData("P1M 2023-11-01", "01/11/2023 01/12/2023 01/01/2024 01/02/2024")]
    [InlineData("PT1H 2024-01-01 23:00", "01/01/2024T23:00 02/01/2024T00:00 02/01/2024T01:00")]
    public void TheGridAndTheOrderOfDates_AreSettledFromTheWholeFile(string expected, string times) =>
        Assert.StartsWith(
            $"ramp {expected}",
            Read("time,count" + string.Concat(times.Split(' ').Select(time => $"|{time},1"))).Show()
        );

    [Fact]
    public void DatesThatFitTwoGrids_AreRefusedWithTheSettingThatDecides() =>
        Assert.Contains(
            "dateOrder",
            Assert
                .Throws<RefusedFileException>(() => Read("date,count|01/01/2024,1|02/01/2024,1|03/01/2024,1"))
                .Refusal.Remedy
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARepeatedHour_IsTwoStepsWithAZone_AndLosesNoCountsWithout(bool isNewestFirst)
    {
        string[] rows = ["|2024-10-27T00:00,1", "|2024-10-27T01:00,2", "|2024-10-27T01:00,3", "|2024-10-27T02:00,4"];
        var text = "time,count" + string.Concat(isNewestFirst ? rows.Reverse() : rows);

        Assert.Equal("ramp PT1H 2024-10-26 23:00: 1 2 3 4", Read(text, London).Show());
        Assert.Equal("ramp PT1H 2024-10-27 00:00: 1 5 4", Read(text).Show());
        Assert.Contains("comes twice", Read(text).Warnings.Single());
    }

    [Fact]
    public void WithAZone_TheSkippedHourMayBePaddedButNotCounted()
    {
        static WholeFile With(int count) =>
            Read($"time,count|2024-03-31T00:00,1|2024-03-31T01:00,{count}|2024-03-31T02:00,3", London);

        Assert.Equal("ramp PT1H 2024-03-31 00:00: 1 3", With(0).Show());
        Assert.Equal(3, Assert.Throws<RefusedFileException>(() => With(2)).Refusal.Line);
    }

    [Fact]
    public void AMistypedYear_IsSetAside()
    {
        var file = Read("date,count|2024-01-01,1|2024-01-02,1|2042-01-03,1|2024-01-04,1|2024-01-05,1");

        Assert.Equal("ramp P1D 2024-01-01 00:00: 1 1 1 1", file.Show());
        Assert.Contains("Line 4, at 2042", file.Warnings.Single());
    }
}
