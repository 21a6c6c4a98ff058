using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

/// <summary>Kinds of public file that look like others, and are read wrongly if they are taken for those.</summary>
public class KindTests
{
    private const string Observations =
        "deploymentID,mediaID,eventID,eventStart,observationLevel,observationType,scientificName,count"
        + "|d1,,e1,2024-01-15T01:10:00Z,event,animal,Lutra lutra,2"
        + "|d1,m1,e1,2024-01-15T01:10:00Z,media,animal,Lutra lutra,2"
        + "|d1,m2,e1,2024-01-15T01:10:02Z,media,animal,Lutra lutra,1"
        + "|d1,,e2,2024-01-15T03:20:00Z,event,blank,,"
        + "|d2,m3,e3,2024-01-15T00:30:00Z,media,animal,Lutra lutra,1"
        + "|d2,m4,e3,2024-01-15T00:30:02Z,media,animal,Lutra lutra,3"
        + "|d2,m4,e3,2024-01-15T00:30:02Z,media,animal,Ardea cinerea,";

    private const string Deployments =
        "deploymentID,locationName,deploymentStart,deploymentEnd|d1,Weir,2024-01-15T01:00:00+01:00,2024-01-15T05:30:00+01:00";

    [Theory]
    [InlineData("year,Jan,Feb,Mar,Total|2024,5,,,5|2023,1,2,3,6", "ramp P1M 2023-01-01 00:00: 1 2 3 5")]
    [InlineData(
        "Visits||Park,Year,Nov,Dec,Jan|a,2022/23,1,2,3|b,2022/23,4,5,6",
        "a P1M 2022-11-01 00:00: 1 2 3; b P1M 2022-11-01 00:00: 4 5 6"
    )]
    [InlineData("Year,Jan,Feb,Mar|2023,\"12,345\",\"2,001\",\"3,500\"", "ramp P1M 2023-01-01 00:00: 12345 2001 3500")]
    [InlineData("year,Mar,Feb,Jan|2023,3,2,1", "ramp P1M 2023-01-01 00:00: 1 2 3")]
    [InlineData(",2023,2024|Jan,1,4|Feb,2,5|Mar,3,", "ramp P1M 2023-01-01 00:00: 1 2 3 4 5")]
    [InlineData("年,1月,2月,3月|2023年,1,2,3", "ramp P1M 2023-01-01 00:00: 1 2 3")]
    [InlineData(
        "Beach,13/01/2024,14/01/2024,15/01/2024|Oak,1,2,3|Elm,4,,6",
        "Oak P1D 2024-01-13 00:00: 1 2 3; Elm P1D 2024-01-13 00:00: 4 - 6"
    )]
    [InlineData("hour,2024-01-15,2024-01-16,2024-01-17|0,1,3,5|1,2,4,6", "ramp PT1H 2024-01-15 00:00: 1 2 3 4 5 6")]
    [InlineData("week,count|2020-W52,1|2020-W53,2|2021-W01,3", "ramp P7D 2020-12-21 00:00: 1 2 3")]
    [InlineData("week,count|2021-01,1|2021-02,2|2021-03,3", "ramp P7D 2021-01-04 00:00: 1 2 3")]
    [InlineData("Jahr;KW;Anzahl|2020;53;1|2021;1;2", "ramp P7D 2020-12-28 00:00: 1 2")]
    [InlineData("period,count|Q4 2023,1|Q1 2024,2", "ramp P3M 2023-10-01 00:00: 1 2")]
    [InlineData("year,quarter,count|2023,4,1|2024,1,2", "ramp P3M 2023-10-01 00:00: 1 2")]
    [InlineData(
        "time,count|2024-01-15 00:14,1|2024-01-15 00:29:59,2|2024-01-15 00:44,3|2024-01-15 00:57,4|2024-01-15 01:14,5|2024-01-15 01:29,6",
        "ramp PT15M 2024-01-15 00:00: 1 2 3 4 5 6"
    )]
    [InlineData("time,count|2024-01-15 23:59:59,1|2024-01-16 23:59:59,2", "ramp P1D 2024-01-15 00:00: 1 2")]
    [InlineData(
        "date,time,count|2024-01-15,1899-12-30 07:00,1|2024-01-15,1899-12-30 08:00,2",
        "ramp PT1H 2024-01-15 07:00: 1 2"
    )]
    [InlineData(
        "date,cnt_tim,shore|2024-01-15,900,1|2024-01-15,1000,2|2024-01-15,1100,3",
        "ramp PT1H 2024-01-15 09:00: 1 2 3",
        "shore"
    )]
    [InlineData(
        ",time,when,Oak|0,0,2024-01-15 00:00,4|20000,20000,2024-01-15 01:00,1|40000,40000,2024-01-15 02:00,2",
        "Oak PT1H 2024-01-15 00:00: 4 1 2"
    )]
    [InlineData(
        "Time,10-2019,21-3086|2024-01-15,1,3|2024-01-16,2,4",
        "10-2019 P1D 2024-01-15 00:00: 1 2; 21-3086 P1D 2024-01-15 00:00: 3 4"
    )]
    [InlineData(
        "date,Speed River,Speed Value,baro start,water temp (F),Cloud (%)|2024-01-15,1,88,30,43,5|2024-01-16,2,87,29,44,9",
        "Speed River P1D 2024-01-15 00:00: 1 2"
    )]
    [InlineData(
        "date,count,part|2024-02-28,1,Winter|2024-02-29,2,Winter|2024-03-01,3,Spring|2024-03-02,4,Spring",
        "ramp P1D 2024-02-28 00:00: 1 2 3 4"
    )]
    [InlineData(
        "date,count|2024-01-15,1|2024-01-16,2|2024-01-17,4|3,7|2024 data are subject to change",
        "ramp P1D 2024-01-15 00:00: 1 2 4"
    )]
    [InlineData(
        "site,date,in,out|a,2024-01-15,1,3|a,2024-01-16,2,4|b,2024-01-15,5,|b,2024-01-16,6,",
        "a in P1D 2024-01-15 00:00: 1 2; a out P1D 2024-01-15 00:00: 3 4; b in P1D 2024-01-15 00:00: 5 6"
    )]
    [InlineData(
        "lake,date,count|a,2024-01-15,1|b,2024-01-16,2|a,2024-01-17,3|b,2024-01-18,4|b,2024-01-19,5|a,2024-01-20,6",
        "a P1D 2024-01-15 00:00: 1 3 6; b P1D 2024-01-16 00:00: 2 4 5"
    )]
    [InlineData(
        "From,2024-01-15,To,2024-01-16,Made,2024-02-01|date,count|2024-01-15,1|2024-01-16,2",
        "ramp P1D 2024-01-15 00:00: 1 2"
    )]
    public void EachKind_IsReadWithNoOptions(string text, string expected, string site = "ramp")
    {
        var file = Read(text);

        Assert.Equal(expected.Replace("ramp", site, StringComparison.Ordinal), file.Show());
        Assert.All(file.Warnings, warning => Assert.Contains("decimal mark", warning));
    }

    [Fact]
    public void AColumnForEachDay_LeavesOutTheDaysThatAMonthLacks()
    {
        static string Days(int last) =>
            string.Join(',', Enumerable.Range(1, 31).Select(day => day <= last ? $"{day}" : ""));

        var site = Read($"year,month,{Days(31)}|2023,2,{Days(28)}|2023,3,{Days(31)}").Sites.Single();

        Assert.Equal(
            [.. Enumerable.Range(1, 28), .. Enumerable.Range(1, 31)],
            site.Readings.Select(each => (int)each.Count!)
        );
        Assert.Contains("its month lacks", Refusal($"year,month,{Days(31)}|2023,2,{Days(29)}").Cause);
    }

    [Theory]
    [InlineData(
        "date,time,count|2024-01-15,22:00,1|2024-01-15,23:00,2|2024-01-15,0:00,3|2024-01-15,1:00,4",
        "2024-01-15 22:00: 1 2 3 4",
        "2024-01-16T01"
    )]
    [InlineData(
        "date,6:00,12:00,18:00,0:00|2024-01-15,1,2,3,4|2024-01-16,5,6,7,8",
        "2024-01-15 06:00: 1 2 3 4 5 6 7 8",
        "2024-01-17T00"
    )]
    public void ADayThatRunsPastMidnight_EndsOnTheNextDate(string text, string counts, string last)
    {
        var file = Read(text);

        Assert.EndsWith(counts, file.Show());
        Assert.StartsWith(last, $"{file.Sites[0].Readings[^1].Time}");
        Assert.Contains("past midnight", file.Warnings.Single());
    }

    [Fact]
    public void ADateThatIsListedForEachSite_DoesNotRunPastMidnight() =>
        Assert.StartsWith(
            "a PT1H 2024-01-15 07:00: 1 1; b PT1H 2024-01-15 05:00: 1 1",
            Read(
                    "site,date,time,count|a,2024-01-15,7:00,1|a,2024-01-15,22:00,1|b,2024-01-15,5:00,1|b,2024-01-15,21:00,1"
                )
                .Show()
        );

    [Fact]
    public void SpotCounts_LeaveTheHoursBetweenVisitsUnseen_AndAverageTheVisitsOfAnHour()
    {
        var file = Read(
            "date,creel_area,count_time,boat_trailer_count,vehicle_count|2024-01-15,Oak,09:05,4,1|2024-01-15,Elm,10:41,0,0"
                + "|2024-01-15,Oak,09:55,6,1|2024-01-16,Elm,11:12,7,2|2024-01-17,Oak,13:30,9,0"
        );

        Assert.StartsWith(
            "Oak boat_trailer_count PT1H 2024-01-15 09:00: 5 9; Oak vehicle_count PT1H 2024-01-15 09:00: 1 0; Elm",
            file.Show()
        );
        Assert.Contains("spot counts", file.Warnings.Single());
    }

    [Theory]
    [InlineData("survey_area", "Oak")]
    [InlineData("notes", "ramp")]
    public void SpotCountsOfOnePlace_AreNamedByItOrByTheFile(string header, string site) =>
        Assert.Equal(
            $"{site} PT1H 2024-01-15 09:00: 4 0",
            Read($"time,{header},trailer_count|2024-01-15 9:05,Oak,4|2024-01-15 13:42,Oak,0").Show()
        );

    [Fact]
    public void AFewEventsWithSmallParties_AreStillEvents() =>
        Assert.Equal(
            "ramp PT1H 2024-01-15 07:00: 2 0 1 0 0 3",
            Read("time,count|2024-01-15 07:13,2|2024-01-15 09:41,1|2024-01-15 12:02,3").Show()
        );

    [Fact]
    public void NegativeCounts_AreOutagesWithADoubt()
    {
        var file = Read("date,count|2024-01-15,5|2024-01-16,-3|2024-01-17,7");

        Assert.Equal("ramp P1D 2024-01-15 00:00: 5 - 7", file.Show());
        Assert.Contains("1 negative number(s) in 'count', from line 3", file.Warnings.Single());
    }

    [Fact]
    public void ASiteWithNoCountInAnyColumn_IsLeftOutWithADoubt() =>
        Assert.Contains(
            "'b' has rows but no count",
            Read("site,date,in,out|a,2024-01-15,1,2|b,2024-01-15,,").Warnings.Single()
        );

    [Theory]
    [InlineData("date,count|2024-01-15,1|2024-01-16,2|2024-01-17,4|2024,5", "'2024' is not a timestamp")]
    [InlineData("year,week,count|2021,52,1|2021,53,2", "'2021 53' is not a timestamp")]
    [InlineData("year,Nov,Dec,Jan|2023,1,2,3", "which calendar year")]
    [InlineData("year,Jan,Dec,Nov|2022/23,1,2,3", "which calendar year")]
    [InlineData("year,Feb,Jan,Dec|2022/23,1,2,3", "which calendar year")]
    [InlineData(Deployments, "table of deployments")]
    [InlineData("mediaID,deploymentID,timestamp,filePath|m1,d1,2024-01-15T01:10:00Z,a.jpg", "table of media")]
    public void WhatMayBeMisread_IsRefused(string text, string cause) => Assert.Contains(cause, Refusal(text).Cause);

    [Fact]
    public void CamtrapDp_CountsEachAnimalOnce_AtItsDeployment() =>
        Assert.Equal("d1 PT1H 2024-01-15 01:00: 2 0 0; d2 PT1H 2024-01-15 00:00: 4", Read(Observations).Show());

    [Fact]
    public void CamtrapDp_IsKnownAfterASpreadsheetRespeltIt() =>
        Assert.Equal(
            Read(Observations).Show(),
            Read(Observations.Replace("deploymentID", "Deployment ID").Replace("animal", "Animal")).Show()
        );

    [Fact]
    public void ASpaceThatDoesNotBreak_MakesNoNewSite() =>
        Assert.Equal(
            "a b P1D 2024-01-15 00:00: 1 2",
            Read("site,date,n|a\u00A0b,2024-01-15,1|a b,2024-01-16,2").Show()
        );

    [Fact]
    public void CamtrapDp_CanHaveASiteForEachSpecies() =>
        Assert.Equal(
            "Lutra lutra PT1H 2024-01-15 00:00: 3 2; Ardea cinerea PT1H 2024-01-15 00:00: 1",
            Read(Observations, new() { SiteColumns = ["scientificName"] }).Show()
        );

    [Fact]
    public void AWholeCamtrapPackage_RunsForAsLongAsItsCameras() =>
        Assert.StartsWith(
            "d1 PT1H 2024-01-15 00:00: 0 2 0 0 0; d2",
            Read(
                    SampleFiles.Zip(
                        ("datapackage.json", "{}"),
                        ("deployments.csv", Deployments),
                        ("media.csv", "mediaID,deploymentID,timestamp,filePath|m1,d1,2024-01-15T01:10:00Z,a.jpg"),
                        ("observations.csv", Observations)
                    )
                )
                .Show()
        );

    [Fact]
    public void OrdinaryCounts_RaiseNoDoubt_WhateverTheirSize() => Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var random = new Random(seed);
            double[] means = [0.3, 4, 40, 1000, 1400];
            var rows = Enumerable
                .Range(0, random.Next(12, 200))
                .Select(day =>
                    $"|{new DateTime(2024, 1, 1).AddDays(day):s},"
                    + string.Join(
                        ',',
                        means.Select(mean =>
                            MathNet.Numerics.Distributions.Poisson.Sample(
                                random,
                                mean * (1 + (seed % 3 * random.NextDouble()))
                            )
                        )
                    )
                );

            var file = Read("date,Oak,Elm,Ash,Fir,Yew" + string.Concat(rows));

            Assert.Equal(means.Length, file.Sites.Count);
            Assert.Empty(file.Warnings);
        });
}
