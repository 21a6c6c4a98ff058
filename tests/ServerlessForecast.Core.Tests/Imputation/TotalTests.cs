using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using static ServerlessForecast.Core.Tests.Imputation.SimulatedYear;

namespace ServerlessForecast.Core.Tests.Imputation;

public class TotalTests
{
    [Fact]
    public void AFestival_DoesNotLiftTheOutageAfterIt()
    {
        var ratios = Enumerable
            .Range(0, 10)
            .Select(seed => Simulated.Hourly(Simulated.From(seed, 2800, hour => hour / 24 == 56 ? 80 : 4, 0.1)))
            .Select(series => Fill(series.Without([new(57 * 24, 71 * 24)])).GapTotals().Single().Mean / (14 * 24 * 4));

        Assert.Equal(1, ratios.Average(), 0.03);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AYearlyFestival_IsFilledOnItsDay_ByDateOrByWeekday(bool keepsDate)
    {
        bool IsFestival(LocalDate date) =>
            date.Month == 6
            && (keepsDate ? date.Day == 10 : date is { Day: > 7 and <= 14, DayOfWeek: IsoDayOfWeek.Saturday });
        var series = Daily(1461, day => IsFestival(new LocalDate(2020, 1, 1).PlusDays(day)) ? 1000 : 100);

        var gap = Fill(series.Without([new(1096 + 145, 1096 + 175)])).GapTotals().Single();

        Assert.Equal((29 * 100) + 1000, gap.Mean, 250.0);
    }

    [Fact]
    public void AnOutageDuringAFestival_IsFilledAsPartOfIt()
    {
        var series = Simulated.Hourly(Simulated.From(1, 2800, hour => hour / 24 == 56 ? 80 : 4, 0.02));

        Assert.Equal(
            4 * 80,
            Fill(series.Without([new((56 * 24) + 10, (56 * 24) + 14)])).GapTotals().Single().Mean,
            50.0
        );
    }

    [Theory]
    [InlineData("seasonal", 2)]
    [InlineData("interpolation", 2)]
    [InlineData("mean", 2)]
    [InlineData("seasonal", 4)]
    [InlineData("mean", 4)]
    public void AFewEventsInFiveDays_GiveAWideInterval_WithAnyMethod(string name, int events)
    {
        var method =
            name == "seasonal" ? FillMethod.Seasonal()
            : name == "interpolation" ? FillMethod.Interpolation
            : FillMethod.Forecast(name, ModelCatalog.Create(name));

        var year = Fill(FiveDays(events), method).LastYear();

        // The exact Poisson limits for 2 events lie a factor of 18 apart, and for 4 a factor of 7.
        Assert.InRange(year.Q95 / year.Q05, 4, 60);
        Assert.InRange(73 * events, year.Q05, year.Q95);
    }

    [Fact]
    public void NoEventInFiveDays_DoesNotProveAnEmptyYear()
    {
        // The 95% limit of Jeffreys' posterior is 1.92 events in five days.
        Assert.InRange(Fill(FiveDays(0)).LastYear().Q95, 0.6 * 1.92 * 73, 2 * 1.92 * 73);
    }

    [Fact]
    public void AYearWithoutCounts_GetsNoTotal_ButAFewDaysOfOneDo()
    {
        var series = Daily(1100, _ => 100).Without([new(366, 731), new(1096, 1100)]);

        var filled = Fill(series);

        Assert.Equal(
            [true, false, true, true],
            filled.Totals.Where(total => total.Period == PeriodKind.Year).Select(year => year.Total is not null)
        );
        Assert.All(filled.Steps.Skip(366).Take(365), step =>
            Assert.Equal((StepState.Outage, null), (step.State, step.Value))
        );
        Assert.Equal([false, true], filled.Gaps.Select(gap => gap.Total is not null));
    }

    [Fact]
    public void AKnownSum_IsExactWhereItIsWhole_AndSharedByThePatternWhereItIsCut()
    {
        var counts = Simulated.From(3, 24 * 70, hour => 10 * Simulated.RampMean(hour));
        KnownSum[] days =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(day => new KnownSum(new(24 * day, 24 * (day + 1)), counts.Skip(24 * day).Take(24).Sum())),
        ];
        var series = Simulated
            .Hourly(counts.Select((count, hour) => hour < 24 * 20 && hour != 3 ? double.NaN : count))
            .WithSums(days);

        var filled = Fill(series);

        Assert.Empty(filled.Gaps);
        Assert.Equal(new Estimate(counts.Sum(), 0, counts.Sum(), counts.Sum()), filled.LastYear());
        Assert.Equal(counts[3], filled.Steps[3].Observed);
        Assert.All(days, day =>
            Assert.Equal(
                day.Total,
                day.Steps.Steps().Sum(hour => filled.Steps[hour].Imputations is [_, var draw, _] ? draw : counts[hour])
            )
        );
        Assert.Equal(
            1,
            Enumerable
                .Range(0, 20)
                .Average(day =>
                    filled.Steps[(24 * day) + 8].Value!.Value.Mean / (10 * Simulated.RampMean((24 * day) + 8))
                ),
            0.06
        );
    }

    [Fact]
    public void ASumThatContradictsItsCounts_IsRefused() =>
        Assert.Throws<ArgumentException>(() =>
            Simulated.Hourly([5, double.NaN]).WithSums([new KnownSum(new(0, 2), 4)])
        );

    [Fact]
    public void SummedForTheModels_AStepIsScaledUpOnlyIfLittleIsMissing_AndByNothingLater()
    {
        double[] counts =
        [
            .. Enumerable
                .Range(0, 24 * 21)
                .Select(hour =>
                    hour % 24 == 12 ? 100.0
                    : hour < 24 * 14 ? 1
                    : 50
                ),
        ];
        var series = Simulated
            .Hourly(counts)
            .Without([new((24 * 8) + 1, (24 * 8) + 4), new((24 * 9) + 12, (24 * 9) + 13)]);

        var days = series.SumTo(series.Grid.Coarsened(GridInterval.Day));

        Assert.Equal([123, 123, null, 123], Enumerable.Range(7, 4).Select(day => days[day]));
    }

    [Fact]
    public void WhereARelationDrifts_TheIntervalAllowsForIt()
    {
        var covered = Enumerable
            .Range(0, 60)
            .AsParallel()
            .Count(seed =>
            {
                var random = new Random(seed);
                double[] weather =
                [
                    .. Enumerable.Range(0, 365).Select(day => (0.6 * Math.Cos(day / 58.0)) + random.NextDouble()),
                ];
                double[] Site(double slope)
                {
                    var drift = 0.0;
                    return
                    [
                        .. weather.Select(log =>
                            Simulated.Draw(
                                random,
                                500 * Math.Exp((slope * log) + (drift += 0.05 * (random.NextDouble() - 0.5)))
                            )
                        ),
                    ];
                }

                var (counts, gap) = (Site(1.2), new Stretch(4 * seed, (4 * seed) + 100));
                var donors = Enumerable
                    .Range(0, 3)
                    .Select(i => Donor.Of(Daily(Site(1)).Without([new(90 * i, (90 * i) + 120)]))!);
                var year = Fill(Daily(counts).Without([gap]), FillMethod.Seasonal(donors)).LastYear();
                return year.Q05 <= counts.Sum() && counts.Sum() <= year.Q95;
            });

        Assert.InRange(covered, 50, 59);
    }

    private static CountSeries Daily(int days, Func<int, double> mean) => Daily(Simulated.From(1, days, mean, 0.01));

    private static CountSeries Daily(double[] counts) =>
        new(new TimeGrid(new(2020, 1, 1, 0, 0), GridInterval.Day), counts.Select(count => (double?)count));

    private static CountSeries FiveDays(int events) =>
        Simulated.Hourly(
            Enumerable
                .Range(0, Hours)
                .Select(hour =>
                    hour / 24 % 90 != 0 ? double.NaN
                    : hour % 24 == 9 + (hour / 2160) && hour / 2160 < events ? 1
                    : 0
                )
        );
}
