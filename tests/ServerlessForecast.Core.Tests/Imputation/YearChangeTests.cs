using System.Globalization;
using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Imputation;

public class YearChangeTests
{
    /// <summary>Each step counts its month's number, and twice that from the second year on.</summary>
    [Theory]
    [InlineData("2022-01-01", "2024-01-01", "P1D", 1, "2023-01-01 2023-12-31 1.000 True")]
    [InlineData("2022-01-01", "2023-03-15T13:00", "PT1H", 1, "2023-01-01 2023-03-15 1.000 False")]
    [InlineData("2022-07-10", "2024-01-01", "P1D", 1, "2023-07-10 2023-12-31 1.000 False")]
    [InlineData("2023-01-01", "2024-02-29", "P1D", 1, "2024-01-01 2024-02-28 1.000 False")]
    [InlineData("2023-01-01", "2025-01-01", "P1D", 1, "2024-01-01 2024-12-31 1.002 True")]
    [InlineData("2022-07-01", "2023-10-01", "P1M", 7, "2023-07-01 2023-09-30 1.000 False")]
    [InlineData("2022-09-01", "2023-06-01", "P1D", 1, "")]
    [InlineData("2022-01-01", "2023-01-04", "P1D", 1, "")]
    public void AYear_IsComparedOverTheDatesThatBothHave(
        string start,
        string end,
        string interval,
        int yearStart,
        string expected
    )
    {
        static LocalDateTime Parse(string time) =>
            LocalDateTime.FromDateTime(DateTime.Parse(time, CultureInfo.InvariantCulture));
        var grid = new TimeGrid(Parse(start), GridInterval.Parse(interval));
        var second = new LocalDateTime(grid.LocalAt(0).Year + 1, yearStart, 1, 0, 0);
        var times = Enumerable.Range(0, int.MaxValue).Select(grid.LocalAt).TakeWhile(time => time < Parse(end));

        var change = Last(
            new CountSeries(grid, times.Select(time => (double?)time.Month * (time < second ? 1 : 2))),
            yearStart
        );

        Assert.Equal(
            expected,
            change is null
                ? ""
                : FormattableString.Invariant(
                    $"{change.First:R} {change.Last:R} {change.Share.Mean:0.000} {change.IsWhole}"
                )
        );
        Assert.Equal((change?.Share.Mean, change?.Share.Mean), (change?.Share.Q05, change?.Share.Q95));
    }

    [Fact]
    public void AYearOf53Weeks_HasNotGrown()
    {
        var grid = new TimeGrid(new LocalDateTime(2023, 1, 2, 0, 0), GridInterval.Week);

        var change = Last(new CountSeries(grid, Enumerable.Repeat<double?>(10, 105)));

        Assert.Equal((530, 530, false), (change!.Current, change.Previous, change.IsWhole));
    }

    [Fact]
    public void AYearAfterOneOfZeros_HasNoChange()
    {
        var grid = new TimeGrid(new LocalDateTime(2023, 1, 1, 0, 0), GridInterval.Month);

        Assert.Null(Last(new CountSeries(grid, Enumerable.Range(0, 24).Select(t => (double?)(t / 12)))));
    }

    [Fact]
    public void WithOneYearExact_TheIntervalIsThatOfTheOthersTotal()
    {
        var (grid, random) = (new TimeGrid(new LocalDateTime(2022, 1, 1, 0, 0), GridInterval.Day), new Random(1));
        var counts = Enumerable.Range(0, 730).Select(d => d is > 500 and < 560 ? null : (double?)random.Next(20));

        var years = FilledSeries.Of(new CountSeries(grid, counts)).Totals.TakeLast(2).ToList();

        var (before, now, change) = (years[0].Counted, years[1].Total!.Value, years[1].Change!.Share);
        Assert.Equal(((now.Q05 / before) - 1, (now.Q95 / before) - 1), (change.Q05, change.Q95));
        Assert.True(change.Q05 < change.Mean && change.Mean < change.Q95);
    }

    private static YearChange? Last(CountSeries series, int yearStart = 1) =>
        FilledSeries.Of(series, new() { YearStart = yearStart }).Totals[^1].Change;
}
