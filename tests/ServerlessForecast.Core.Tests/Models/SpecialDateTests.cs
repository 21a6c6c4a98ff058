using NodaTime;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>Simulated sites with planted special dates, against their planted means.</summary>
public class SpecialDateTests
{
    private static readonly LocalDate[] Easters =
    [
        new(2021, 4, 4),
        new(2022, 4, 17),
        new(2023, 4, 9),
        new(2024, 3, 31),
        new(2025, 4, 20),
    ];

    private static readonly Dictionary<string, (LocalDate Cutoff, Func<LocalDate, bool> Holds)> Dates = new()
    {
        ["25 December"] = (new(2025, 12, 15), date => date is { Month: 12, Day: 25 }),
        ["third Monday"] = (new(2025, 2, 5), date =>
            date is { Month: 2, Day: >= 15 and <= 21, DayOfWeek: IsoDayOfWeek.Monday }
        ),
        ["last Monday"] = (new(2025, 5, 10), date => date is { Month: 5, Day: >= 25, DayOfWeek: IsoDayOfWeek.Monday }),
        ["Friday after the fourth Thursday"] = (new(2023, 11, 15), date =>
            date is { Month: 11, Day: >= 23 and <= 29, DayOfWeek: IsoDayOfWeek.Friday }
        ),
        ["Easter"] = (new(2025, 4, 1), IsEaster),
        ["Ascension"] = (new(2025, 5, 10), date => Easters.Contains(date.PlusDays(-39))),
        ["payday"] = (new(2025, 6, 10), date => date.Day == 15),
    };

    public static MatrixTheoryData<string, double> Cases => new(Dates.Keys, [0.2, 4]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void ADateThatIsSpecialEveryYear_IsLearnedWithNoList(string name, double factor)
    {
        var (cutoff, holds) = Dates[name];
        var site = new SimulatedSite(cutoff, (3 * 365) + 100, date => holds(date) ? factor : 1);

        var ratio = site.Ratios("auto");

        Assert.InRange(ratio(holds), 0.75, 1.3);
        Assert.InRange(ratio(date => !holds(date)), 0.92, 1.08);
    }

    [Fact]
    public void WhereTheFourthAndTheLastMondayWereAlwaysOne_BothGetAWideInterval()
    {
        var site = new SimulatedSite(new(2027, 5, 10), 1200, date => Dates["last Monday"].Holds(date) ? 4 : 1);

        var forecasts = site.Forecast("seasonal-nb", 1);

        Assert.All([forecasts[14], forecasts[21]], monday =>
            Assert.True(monday.Quantile(0.05) < 90 && monday.Quantile(0.95) > 360)
        );
    }

    [Fact]
    public void OnAnHourlyGrid_TwoYearsAreEnough()
    {
        var holds = Dates["25 December"].Holds;
        var site = new SimulatedSite(new(2025, 12, 22), 800, date => holds(date) ? 0.2 : 1)
        {
            Interval = GridInterval.Hour,
        };

        Assert.InRange(site.Ratio("seasonal-nb", holds), 0.75, 1.3);
    }

    [Fact]
    public void AFestivalThatCameOnce_IsNotExpectedAgain()
    {
        var site = new SimulatedSite(new(2025, 10, 1), 800, date => date == new LocalDate(2024, 10, 12) ? 20 : 1);

        Assert.InRange(site.Ratio("auto", date => date.Day is >= 10 and <= 13), 0.9, 1.1);
    }

    [Fact]
    public void AnOrdinarySite_HasNextToNoAdjustment()
    {
        var site = new SimulatedSite(new(2025, 1, 1), 4 * 365, _ => 1);

        var steps = Enumerable
            .Range(1, 10)
            .Select(site.History)
            .SelectMany(history => new PriorAdjustment(history).Apply(history).Steps);

        Assert.InRange(steps.Average(step => step.IsLeftOut || Math.Abs(step.Factor - 1) > 0.15 ? 1 : 0), 0, 0.01);
    }

    [Theory]
    [InlineData("seasonal-nb", "P1D")]
    [InlineData("seasonal-nb", "PT1H")]
    [InlineData("structural", "P1D")]
    [InlineData("auto", "P1D")]
    public void EachNamedHoliday_HasItsOwnEffect_AfterOneYear(string model, string interval)
    {
        // Easter is three times as busy, and nobody takes the other holidays.
        Holiday[] holidays =
        [
            .. Easters.SelectMany(sunday =>
                Enumerable.Range(-2, 4).Select(day => new Holiday(sunday.PlusDays(day), "Easter"))
            ),
            .. from year in Enumerable.Range(2024, 2)
            from month in Enumerable.Range(1, 12)
            select new Holiday(new(year, month, 23), $"Day {month}"),
        ];
        var site = new SimulatedSite(new(2025, 4, 17), 420, date => IsEaster(date) ? 3 : 1)
        {
            Holidays = holidays,
            Interval = GridInterval.Parse(interval),
        };

        Assert.InRange(site.Ratio(model, IsEaster), 0.75, 1.2);
        Assert.InRange(site.Ratio(model, date => date.Day == 23), 0.85, 1.25);
    }

    [Fact]
    public void TheDaysBesideHolidays_HaveTheirEffectsToo()
    {
        // The dates follow no rule, so only the list tells them.
        var cutoff = new LocalDate(2025, 6, 1);
        Holiday[] holidays =
        [
            .. Enumerable.Range(0, 20).Select(i => new Holiday(cutoff.PlusDays(10 - (37 * i)), $"Day {i % 4}")),
        ];
        Func<LocalDate, bool> Beside(int days) => date => holidays.Any(each => each.Date.PlusDays(days) == date);
        var site = new SimulatedSite(cutoff, 700, date => Beside(-1)(date) ? 1.8
            : Beside(1)(date) ? 0.6
            : 1)
        { Holidays = holidays };

        Assert.InRange(site.Ratio("seasonal-nb", Beside(-1)), 0.85, 1.15);
        Assert.InRange(site.Ratio("seasonal-nb", Beside(1)), 0.85, 1.15);
    }

    [Theory]
    [InlineData(1818, 3, 22)]
    [InlineData(1943, 4, 25)]
    [InlineData(1981, 4, 19)]
    [InlineData(2000, 4, 23)]
    [InlineData(2024, 3, 31)]
    [InlineData(2038, 4, 25)]
    public void Easter_FallsOnItsPublishedDate(int year, int month, int day) =>
        Assert.Equal(new LocalDate(year, month, day), DateRule.Easter(year));

    private static bool IsEaster(LocalDate date) =>
        Easters.Any(sunday => Period.DaysBetween(sunday, date) is >= -2 and <= 1);
}
