using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

public class SpectralTests
{
    private const double Tide = 12.4206;
    private const double Springs = 354.367;
    private const int Year = 8760;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void APlantedTide_IsRecovered_WithFortyPercentMissing(int seed)
    {
        var cycles = Cycles(Simulated.Hourly(Simulated.WithOutages(Ramp(seed, Year, 0.6, 0.3))));

        Assert.Equal(2, cycles.Length);
        Assert.Equal(Tide, cycles[0].Hours, 0.005);
        Assert.Equal(0.6, cycles[0].Amplitude, 0.1);
        Assert.Null(cycles[0].AliasHours);
        Assert.Equal(Springs, cycles[1].Hours, 5.0);
        Assert.Equal(0.3, cycles[1].Amplitude, 0.12);
    }

    [Fact]
    public void OnATidalSite_AutoIsBetterWithIt()
    {
        var series = Simulated.Hourly(Simulated.WithOutages(Ramp(4, 5000, 0.6, 0.3)));
        var scheme = new Scheme([168], Folds: 6, Step: 175);
        (string Name, IReadOnlyList<Fold> Folds)[] members =
        [
            .. ModelChoice
                .DefaultMembers(GridInterval.Hour)
                .Append("spectral")
                .Select(name => (name, new CrossValidation(ModelCatalog.Create(name), series, scheme).Run(168).Folds)),
        ];
        double Rps((string, IReadOnlyList<Fold>)[] some) =>
            CrossValidation
                .AssessForecasts(
                    series,
                    scheme,
                    168,
                    [.. new ModelChoice().Combine(series, [168], some).Select(each => each.Fold)]
                )[0]
                .Score!.Rps;

        Assert.InRange(Rps(members) / Rps(members[..^1]), 0.7, 0.93);
    }

    [Fact]
    public void WithoutATide_ItFindsNoCycle_AndIsSeasonalNb()
    {
        var series = Enumerable
            .Range(1, 12)
            .Select(seed => Simulated.Hourly(Simulated.WithOutages(Ramp(seed, 700 * seed, 0, 0))))
            .ToList();

        Assert.Empty(series.SelectMany(Cycles));
        Assert.Equal(
            series[5].Fit("seasonal-nb").Forecast(48).Select(each => each.Mean),
            series[5].Fit("spectral").Forecast(48).Select(each => each.Mean)
        );
    }

    [Theory]
    [InlineData("PT30M")]
    [InlineData("PT2H")]
    public void ATide_KeepsItsPhase_WhenTheClocksChange(string interval)
    {
        var grid = new TimeGrid(
            new LocalDateTime(2024, 1, 10, 0, 0),
            GridInterval.Parse(interval),
            DateTimeZoneProviders.Tzdb["Europe/London"]
        );
        double Mean(int step) =>
            40
            * Simulated.RampMean(grid.LocalAt(step).Hour)
            * Math.Exp(0.7 * Wave((grid.InstantAt(step) - grid.InstantAt(0)).TotalHours, Tide));

        // The forecast spans 31 March.
        var perDay = grid.Interval.ShortSeason;
        var history = new CountSeries(grid, Simulated.From(5, 78 * perDay, Mean).Select(count => (double?)count));
        var forecasts = history.Fit("spectral").Forecast(7 * perDay);

        var after = Enumerable.Range(4 * perDay, 3 * perDay).ToList();
        var error = after.Sum(h => Math.Abs(forecasts[h].Mean - Mean(history.Length + h)));
        Assert.InRange(error / after.Sum(h => Mean(history.Length + h)), 0, 0.06);
    }

    [Theory]
    [InlineData("P1D", 500, 14.765)]
    [InlineData("P1M", 240, 31.0)]
    public void ACycle_IsFoundOnLongerGrids(string interval, int length, double period)
    {
        var grid = new TimeGrid(new LocalDateTime(2001, 1, 1, 0, 0), GridInterval.Parse(interval));
        var counts = Simulated.From(
            6,
            length,
            t => 50 * Math.Exp((0.3 * Wave(t, period)) + (0.5 * Wave(t, grid.Interval.Season))),
            0.03
        );

        var cycle = Assert.Single(Cycles(new CountSeries(grid, counts.Select(count => (double?)count))));

        Assert.Equal(1, cycle.Hours / 24 * grid.Interval.StepsPerDay / period, 0.01);
    }

    [Fact]
    public void DatesThatRecurEachYear_AreNoCycle()
    {
        var grid = new TimeGrid(new LocalDateTime(2010, 1, 1, 0, 0), GridInterval.Day);
        var counts = Simulated.From(7, 3650, t => grid.LocalAt(t) is { Month: 12 or 7, Day: > 24 } ? 900 : 500);

        Assert.Empty(Cycles(new CountSeries(grid, counts.Select(count => (double?)count))));
    }

    [Fact]
    public void ACycleThatStopped_IsNotContinued() =>
        Assert.Empty(Cycles(Simulated.Hourly(Simulated.From(8, 4000, t => 5 + (t < 1700 ? 2 * Wave(t, 31) : 0)))));

    [Fact]
    public void WhereOnlyOneHourIsBusy_TheTideIsItsBeat_WithAnAlias()
    {
        var counts = Simulated.From(9, Year, t => t % 24 == 9 ? 30 * Math.Exp(0.5 * Wave(t, Tide)) : 0);

        var cycle = Assert.Single(Cycles(Simulated.Hourly(counts)));

        Assert.Equal(Springs, cycle.Hours, 2.0);
        Assert.Equal(0.5, cycle.Amplitude, 0.05);
        Assert.NotNull(cycle.AliasHours);
    }

    [Fact]
    public void ATideThatIsACovariate_IsLeftToIt()
    {
        Covariate height = new("height", Enumerable.Range(0, 4000).Select(t => (double?)Wave(t, Tide)));

        Assert.Empty(Cycles(Simulated.Hourly(Ramp(10, 4000, 0.6, 0)).With([], [height])));
    }

    private static double Wave(double time, double period) => Math.Cos((Math.Tau * time / period) + 1);

    private static Periodicity[] Cycles(CountSeries series) => [.. Periodicity.From(series.Fit("spectral").Parameters)];

    /// <summary>A ramp with a yearly wave, weather that lasts for days, and tides of these log amplitudes.</summary>
    private static double[] Ramp(int seed, int length, double tide, double springs)
    {
        var (random, weather) = (new Random(-seed - 100), 0.0);
        double Mean(int t)
        {
            weather = t % 24 == 0 ? (0.5 * weather) + Normal.Sample(random, 0, 0.25) : weather;
            var tides = (tide * Wave(t, Tide)) + (springs * Wave(t, Springs));
            return 2 * Simulated.RampMean(t) * Math.Exp(weather + (0.4 * Wave(t, Year)) + tides);
        }

        return Simulated.From(seed, length, Mean, 0.1);
    }
}
