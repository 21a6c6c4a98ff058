using NodaTime;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Series;

public class StepStateTests
{
    private static readonly LocalDate First = new(2021, 1, 1);

    [Fact]
    public void AnOrdinarySite_WithQuietNightsAndOutages_HasNoRecurrence() =>
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.Empty(
                Simulated
                    .Hourly(Simulated.WithOutages(Simulated.From(seed, 20_000, hour => 0.1 * Simulated.RampMean(hour))))
                    .Recurrences
            )
        );

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void OutagesAtRandom_AreSeldomTakenForASeason(int years)
    {
        var mistaken = Enumerable
            .Range(0, 100)
            .Count(seed =>
            {
                var (random, counts) = (new Random(seed), Enumerable.Repeat<double?>(5, 365 * years).ToArray());
                while (counts.Count(count => count is null) < 0.4 * counts.Length)
                {
                    var length = (int)Math.Pow(90, random.NextDouble());
                    counts.AsSpan(random.Next(counts.Length - length), length).Clear();
                }

                return new CountSeries(new TimeGrid(First.AtMidnight(), GridInterval.Day), counts).Recurrences.Count
                    > 0;
            });

        Assert.InRange(mistaken, 0, 5);
    }

    [Fact]
    public void AQuietWinter_IsNoClosure() =>
        Assert.Empty(
            Daily(new(2029, 1, 1), date => Math.Exp(-3 * Math.Cos(Math.Tau * date.DayOfYear / 365))).Recurrences
        );

    [Fact]
    public void NightsAndMondaysOfZeros_AreClosed_InOutagesAndForecastsToo()
    {
        static bool IsShut(int hour) => hour % 24 is < 7 or >= 19 || hour % 168 < 24;
        var series = Simulated.Hourly(Simulated.From(1, 2000, hour => IsShut(hour) ? 0 : 4)).Without([new(1000, 1200)]);

        var forecast = GuardedFit.Of(ModelCatalog.Create("mean"), series).Forecast(168).Forecasts;

        Assert.Equal(["from 19:00 to 07:00", "on Monday"], series.Recurrences.Select(each => each.When));
        Assert.All(Enumerable.Range(0, 2000), hour =>
            Assert.Equal(IsShut(hour), series.StateAt(hour) == StepState.Closed)
        );
        Assert.All(forecast.Index(), each => Assert.Equal(IsShut(2000 + each.Index) ? 0 : 4, each.Item.Mean, 0.2));
        Assert.Empty(Screening.Of(series));
    }

    [Fact]
    public void HoursThatFollowTheDaylight_AreUnwatched_AndAnOutageAmongThemIsFilled()
    {
        static bool IsDark(int hour) => Math.Abs((hour % 24) - 11.5) > (hour / 24 is > 90 and < 270 ? 8 : 4);
        var counts = Simulated.From(2, 8760, _ => 3);
        var series = Simulated.Hourly(
            counts.Select((count, hour) => IsDark(hour) || hour / 24 is >= 150 and < 160 ? double.NaN : count)
        );

        var filled = FilledSeries.Of(series);

        Assert.All(Enumerable.Range(0, 8760), hour =>
            Assert.Equal(IsDark(hour), series.StateAt(hour) == StepState.Unwatched)
        );
        Assert.Equal(new Stretch((150 * 24) + 4, (159 * 24) + 20), filled.Gaps.Single().Steps);
        Assert.Equal(10 * 16 * 3, filled.Gaps.Single().Total!.Value.Mean, 25.0);
        Assert.Contains(FillTrial.Run(series, [FillMethod.Seasonal()]), score =>
            score is { Steps: 168, Rmse: > 1.5 and < 2 }
        );
    }

    [Theory]
    [InlineData(2021, 12, StepState.Outage)]
    [InlineData(2022, 12, StepState.Unwatched)]
    public void ASummerWithoutCounts_IsUnwatchedOnlyIfItRecurs(int lastYear, int lastMonth, StepState expected)
    {
        var series = Daily(new(lastYear, lastMonth, 31), date => date.Month is >= 6 and <= 8 ? null : 50);

        Assert.Equal(expected, series.StateAt(Day(2021, 7, 15)));
    }

    [Fact]
    public void OneWinterBetweenTwoSeasons_IsUnwatched_UnlessItIsListedAsAnOutage()
    {
        var series = Daily(new(2022, 11, 1), date => date.Month is >= 4 and <= 10 ? 50 : null);

        Assert.Equal("each year from 1 Nov to 31 Mar", series.Recurrences.Single().When);
        Assert.Equal(StepState.Unwatched, series.Extend(10).StateAt(series.Length + 9));
        Assert.Equal(
            StepState.Outage,
            series.Without([new(Day(2021, 11, 1), Day(2022, 4, 1))]).StateAt(Day(2022, 1, 1))
        );
    }

    [Fact]
    public void AnOutageNextToAnUnwatchedWinter_IsStillAnOutage()
    {
        var series = Daily(new(2025, 1, 1), date =>
            date.Month is < 4 or > 10 || date is { Year: 2023, Month: 10, Day: > 10 } ? null : 50
        );

        var filled = FilledSeries.Of(series);

        Assert.Equal(new Stretch(Day(2023, 10, 11), Day(2023, 11, 1)), filled.Gaps.Single().Steps);
        Assert.All(filled.Totals.Where(total => total is { Period: PeriodKind.Month, Start.Month: 1 }), month =>
            Assert.Null(month.Total)
        );
    }

    [Fact]
    public void DatesThatAnotherYearWatched_MayBeAnOutage_AndTheIntervalSaysSo()
    {
        var series = Daily(new(2023, 1, 1), date =>
            date.Month is >= 6 and <= 8 || date is { Year: 2022, Month: 9, Day: <= 15 } ? null : 50
        );

        var year = FilledSeries.Of(series).Totals[^1];

        Assert.Equal(year.Counted, year.Total!.Value.Q05);
        Assert.InRange(year.Total.Value.Q95 - year.Counted, 11 * 50, 15 * 50);
    }

    [Fact]
    public void AYearlyClosure_IsForeseenOnlyOnceItHasRecurred_AndEndsOnItsDate()
    {
        var series = Daily(new(2024, 1, 1), date => date.Month is >= 6 and <= 8 ? 0 : 50);
        double Forecast(int cutoff, int step) =>
            GuardedFit
                .Of(ModelCatalog.Create("seasonal-nb"), series.Take(cutoff))
                .Forecast(step + 1)
                .Forecasts[step]
                .Mean;

        Assert.Equal(50, Forecast(Day(2021, 5, 30), 2), 5.0);
        Assert.Equal((0, 0), (Forecast(Day(2023, 5, 30), 2), Forecast(Day(2023, 8, 30), 1)));
        Assert.Equal(50, Forecast(Day(2023, 8, 30), 2), 5.0);
        Assert.Empty(Screening.Of(series));
    }

    [Fact]
    public void DatesThatOnlySomeYearsClosed_AreOpenWithThatChance()
    {
        // It reopens on 1 September in two years and on 11 September in one. A warden calls in July.
        var series = Daily(new(2025, 1, 1), date => date switch
            {
                { Year: 2024, Month: >= 8 and <= 9 } => null,
                { Month: 7, Day: 15 } => 2,
                { Month: >= 6 and <= 8 } or { Year: 2022, Month: 9, Day: <= 10 } => 0,
                _ => 200,
            });

        var steps = FilledSeries.Of(series).Steps;

        Assert.Equal(StepState.Closed, steps[Day(2024, 8, 20)].State);
        Assert.InRange(steps[Day(2024, 9, 5)].Value!.Value.Mean, 200 * 0.6, 200 * 0.8);
        Assert.Equal(0, steps[Day(2024, 9, 5)].Value!.Value.Q05);
        Assert.Equal(200, steps[Day(2024, 9, 20)].Value!.Value.Mean, 15.0);
    }

    [Fact]
    public void ADeadCounter_NextToAClosure_IsStillFlagged()
    {
        var series = Daily(new(2025, 1, 1), date =>
            date.Month is >= 6 and <= 8 || date is { Year: 2024, Month: >= 9 } ? 0 : 50
        );

        var flag = Assert.Single(Screening.Of(series));

        Assert.Equal((FlagKind.DeadCounter, series.Length), (flag.Kind, flag.Stretch.End));
    }

    [Theory]
    [InlineData("1h", "2024-03-02T20:00", true)]
    [InlineData("1h", "2024-03-02T19:00", false)]
    [InlineData("1h", "2024-03-04T04:00", true)]
    [InlineData("1h", "2024-03-04T05:00", false)]
    [InlineData("1d", "2024-03-02T00:00", false)]
    [InlineData("1d", "2024-03-03T00:00", true)]
    [InlineData("1d", "2024-02-29T00:00", true)]
    [InlineData("1mo", "2023-12-01T00:00", true)]
    [InlineData("1mo", "2023-11-01T00:00", false)]
    public void AStep_IsClosedIfTheClosuresCoverAllOfIt(string interval, string start, bool isClosed)
    {
        Closure[] closures =
        [
            new() { Hours = (new(20, 0), new(5, 0)) },
            new() { Days = [IsoDayOfWeek.Sunday], Hours = (new(5, 0), new(20, 0)) },
            new() { Dates = (new(11, 15), new(2, 29)) },
        ];
        var time = LocalDateTime.FromDateTime(DateTime.Parse(start, System.Globalization.CultureInfo.InvariantCulture));

        var series = new CountSeries(new TimeGrid(time, GridInterval.Parse(interval)), [null]).WithClosures(closures);

        Assert.Equal(isClosed ? StepState.Closed : StepState.Outage, series.StateAt(0));
    }

    [Fact]
    public void ADeclaredClosure_IsNotScored_AndACountInItStands()
    {
        var series = Daily(new(2021, 4, 1), date => date is { Month: 3, Day: > 27 } ? (date.Day == 29 ? 30 : 0) : 50)
            .WithClosures([new Closure { Start = new LocalDateTime(2021, 3, 28, 0, 0) }]);

        var backtest = new CrossValidation(ModelCatalog.Create("mean"), series, new Scheme([7], 1, 1)).Run(7);

        Assert.Equal(3, backtest.Assessments[0].Score!.Values);
        Assert.Equal(series.Summary.Total, FilledSeries.Of(series).Totals[^1].Total!.Value.Mean);
        Assert.Equal(StepState.Counted, series.StateAt(Day(2021, 3, 29)));
    }

    private static int Day(int year, int month, int day) => Period.DaysBetween(First, new LocalDate(year, month, day));

    /// <param name="mean">Null for no count.</param>
    private static CountSeries Daily(LocalDate end, Func<LocalDate, double?> mean)
    {
        var random = new Random(1);
        return new CountSeries(
            new TimeGrid(First.AtMidnight(), GridInterval.Day),
            Enumerable
                .Range(0, Period.DaysBetween(First, end))
                .Select(day => mean(First.PlusDays(day)) is { } rate ? Simulated.Draw(random, rate) : (double?)null)
        );
    }
}
