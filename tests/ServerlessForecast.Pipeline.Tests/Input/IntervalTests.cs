using System.Globalization;
using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Tests.Input;

/// <summary>From a file's text to a series: no count is lost, and none is invented.</summary>
public class IntervalTests
{
    private static readonly DateTime Start = new(2025, 3, 24);

    [Theory]
    [InlineData(60, 15, "PT1H")]
    [InlineData(15, 60, "PT1H")]
    [InlineData(1440, 60, "P1D")]
    [InlineData(15, 10, "PT30M")]
    [InlineData(5, 1440, "P1D")]
    public void AChangeOfInterval_KeepsEveryCount(int before, int after, string interval)
    {
        var text = Text(Steps(0, 14, before).Concat(Steps(14, 28, after)));

        var joined = Join(null, text);

        Assert.Equal(interval, $"{joined.Series!.Grid.Interval}");
        AssertExact(28 * 1440, joined);
        Assert.Contains("at 2025-04-07 00:00", Reader.Read(text).Warnings.Single());
    }

    [Fact]
    public void AChangeOfInterval_IsFoundWhereTimesAreEnds()
    {
        var text = Text(
            Steps(0, 14, 60).Concat(Steps(14, 28, 15)).Select(row => (row.Time.AddMinutes(row.Count), row.Count))
        );

        AssertExact(28 * 1440, Join(new() { Stamps = StampPosition.End }, text));
    }

    [Fact]
    public void SundaysAlone_AreSamplesAndNotWeeks()
    {
        var rows = Steps(0, 200, 1440)
            .Where(row => row.Time < Start.AddDays(100) || row.Time.DayOfWeek == DayOfWeek.Sunday);

        Assert.Equal(GridInterval.Day, Reader.Read(Text(rows)).Sites.Single().Interval);
    }

    [Theory]
    [InlineData(120)]
    [InlineData(180)]
    [InlineData(720)]
    public void StepsOfHours_InUtc_CrossBothClockChanges(int minutes)
    {
        var text = Text(Steps(0, 220, minutes), "yyyy-MM-ddTHH:mmZ");

        var joined = Join(new() { Timezone = "Australia/Melbourne" }, text);

        AssertExact(220 * 1440, joined);
        Assert.Equal(
            (minutes, 220 * 1440 / minutes),
            (joined.Series!.Grid.Interval.Minutes, joined.Series.Summary.Observed)
        );
    }

    [Fact]
    public void StepsOfHours_MovedByAClockChange_JoinAcrossFiles()
    {
        var moved = Steps(14, 28, 180).Select(row => (row.Time.AddHours(-1), row.Count));

        AssertExact(28 * 1440, Join(null, Text(Steps(0, 14, 180).Concat(moved))));
        AssertExact(28 * 1440, Join(null, Text(Steps(0, 14, 180)), Text(moved)));
    }

    [Fact]
    public void Hours_KeepTheirLocalTimes_WhereClocksChangeByHalfAnHour()
    {
        var joined = Join(new() { Timezone = "Australia/Lord_Howe" }, Text(Steps(0, 220, 60)));

        AssertExact(220 * 1440, joined);
        Assert.Equal(new LocalDateTime(2025, 5, 3, 0, 0), joined.Series!.Grid.LocalAt(40 * 24));
    }

    [Theory]
    [InlineData(1440, false, 1440, 0)]
    [InlineData(1440, true, 1440, 0)]
    [InlineData(1000, true, 1000, 1)]
    public void ADailyCount_OverHourlyOnes_GivesWhatTheyLack_UnlessTheyDisagree(
        int daily,
        bool isNewer,
        int total,
        int doubts
    )
    {
        var hours = Text(Steps(0, 3, 60).Where(row => row.Time.Day != 25 || row.Time.Hour > 3));
        var days = Text(Steps(0, 3, 1440).Select(row => (row.Time, row.Time.Day == 25 ? daily : row.Count)));

        var joined = isNewer ? Join(null, hours, days) : Join(null, days, hours);

        AssertExact((2 * 1440) + total, joined);
        Assert.Equal((doubts, doubts == 0 ? 68 : 48), (joined.Doubts.Count, joined.Finest!.Summary.Observed));
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(1200, false)]
    public void ADailyCount_ThatIsOverruledOrOnlyRepeatsTheHours_LeavesTheirOutage(int daily, bool isOlder)
    {
        var hours = Text(Steps(0, 3, 60).Where(row => row.Time.Day != 25 || row.Time.Hour > 3));
        var days = Text(Steps(0, 3, 1440).Select(row => (row.Time, row.Time.Day == 25 ? daily : row.Count)));

        var joined = isOlder ? Join(null, days, hours) : Join(null, hours, days);

        Assert.Equal(new Stretch(24, 28), FilledSeries.Of(joined.Finest!).Gaps.Single().Steps);
    }

    [Theory]
    [InlineData("500 510 525 525 540", "- 10 15 0 15", 40)]
    [InlineData("500 510 - - 540 550", "- 10 - - - 10", 50)]
    [InlineData("500 510 520 8 20 30", "- 10 10 8 12 10", 50)]
    [InlineData("9970 9980 9995 7 17", "- 10 15 12 10", 47)]
    [InlineData("65510 65520 65530 4 14", "- 10 10 10 10", 40)]
    [InlineData("500 510 520 0 0 545 555 565", "- 10 10 - - - 10 10", 65)]
    [InlineData("500 510 520 5300 540 550 560", "- 10 10 - - 10 10", 60)]
    [InlineData("500 510 520 - 5 15", "- 10 10 - - 10", 30)]
    [InlineData("5000 5010 5020 3000 3010", "- 10 10 - 10", 30)]
    [InlineData("0 4 9 0 3 9 0 5 12", "- 4 5 0 3 6 0 5 7", 30)]
    public void RunningTotals_BecomeCounts(string totals, string counts, int counted)
    {
        var rows = totals.Split(' ').Select((total, hour) => $"|{Start.AddHours(hour):s},{total}").ToList();
        var options = new ReadingOptions { Values = ValueKind.Cumulative };

        Assert.All(
            [
                Join(options, "time,count" + string.Concat(rows)),
                Join(options, "time,count" + string.Concat(rows[..3]), "time,count" + string.Concat(rows[3..])),
            ],
            joined =>
            {
                var series = joined.Finest!;
                Assert.Equal(
                    counts,
                    string.Join(
                        ' ',
                        Enumerable.Range(0, series.Length).Select(step => series[step] is { } count ? $"{count}" : "-")
                    )
                );
                Assert.Equal(counted, series.Counted);
            }
        );
    }

    [Fact]
    public void BlanksThatMeanZero_LeaveMarkedOutages_AndAMissingFile()
    {
        var options = new ReadingOptions { Blanks = BlankKind.Zero };

        var series = Join(
            options,
            "date,count|2025-01-01,1|2025-01-02,|2025-01-03,NA|2025-01-06,2",
            "date,count|2025-01-08,1|2025-01-09,1|2025-01-10,1",
            "date,count|2025-01-16,1|2025-01-17,1|2025-01-18,1"
        ).Series!;

        Assert.Equal([1, 0, null, 0, 0, 2, 0, 1, 1, 1, null], Enumerable.Range(0, 11).Select(day => series[day]));
    }

    [Theory]
    [InlineData("2015-03-30", 1, true)]
    [InlineData("2199-03-30", 1, true)]
    [InlineData("2025-09-30", 1, true)]
    [InlineData("2025-12-31", null, false)]
    public void AStrayDate_IsSetAside_ButNotAnEmptyRowThatEndsTheYear(string date, int? count, bool isStray)
    {
        var lines = Text(Steps(0, 14, 1)).Split('|').ToList();
        lines.Insert(count is null ? lines.Count : 500, $"{date}T00:00,{count}");

        var file = Reader.Read(string.Join('|', lines));

        Assert.Equal((14 * 1440) + (isStray ? 0 : 1), file.Sites.Single().Readings.Count);
        Assert.Equal(
            isStray,
            file.Warnings.Any(warning => warning.Contains($"Line 501, at {date}", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void MinutesOverYears_AreSummedFirst()
    {
        var joined = Join(null, Text(Steps(0, 1000, 1440)), Text(Steps(1000, 1002, 1)));

        Assert.Equal((2, 1002 * 1440), (joined.Finest!.Grid.Interval.Minutes, joined.Finest.Counted));
    }

    [Fact]
    public void RandomFiles_ThatFollowEachOther_KeepEveryCount() => Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var random = new Random(seed);
            string[] zones = ["UTC", "Europe/London", "Australia/Lord_Howe", "Asia/Kolkata", "America/Santiago"];
            int[] steps = [10, 15, 30, 60, 120, 180, 720, 1440];
            var options = new ReadingOptions
            {
                Timezone = zones[seed % 5],
                Blanks = seed % 7 == 0 ? BlankKind.Zero : null,
            };
            var files = Enumerable
                .Range(0, random.Next(1, 4))
                .Select(file => Steps(8 * file, (8 * file) + random.Next(5, 9), steps[random.Next(steps.Length)]))
                .Select(rows => rows.Where(row => row.Count >= 720 || random.Next(20) > 0))
                .Select(rows =>
                    rows.Where(row => row.Time is not { Day: 30, Hour: 1 })
                        .Select(row => (row.Time, Count: random.Next(3)))
                        .ToList()
                )
                .ToList();

            var joined = Join(options, [.. files.Select(rows => Text(rows))]);
            var filled = FilledSeries.Of(joined.Finest!, new FillOptions { Grid = joined.Series!.Grid });

            Assert.Equal(files.Sum(rows => rows.Sum(row => row.Count)), filled.Totals[^1].Counted);
            Assert.Equal(filled.Totals[^1].Total!.Value.Mean, filled.Steps.Sum(step => step.Value!.Value.Mean), 1e-6);
        });

    /// <summary>Each row counts its minutes.</summary>
    private static IEnumerable<(DateTime Time, int Count)> Steps(int fromDay, int toDay, int minutes) =>
        Enumerable
            .Range(0, (toDay - fromDay) * 1440 / minutes)
            .Select(i => (Start.AddDays(fromDay).AddMinutes(i * minutes), minutes));

    private static string Text(IEnumerable<(DateTime Time, int Count)> rows, string format = "yyyy-MM-ddTHH:mm") =>
        "time,count"
        + string.Concat(rows.Select(row => $"|{row.Time.ToString(format, CultureInfo.InvariantCulture)},{row.Count}"));

    private static SiteSeries Join(ReadingOptions? options, params string[] files) =>
        SeriesJoin.Of(
            [.. files.SelectMany(text => Reader.Read(text, options).Sites)],
            DateTimeZoneProviders.Tzdb[options?.Timezone ?? "UTC"],
            null
        );

    private static void AssertExact(double total, SiteSeries joined) =>
        Assert.Equal(
            new Estimate(total, 0, total, total),
            FilledSeries.Of(joined.Finest!, new FillOptions { Grid = joined.Series!.Grid }).Totals[^1].Total
        );
}
