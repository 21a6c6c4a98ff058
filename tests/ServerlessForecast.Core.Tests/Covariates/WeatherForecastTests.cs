using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Tests.Models;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Core.Tests.Covariates;

public class WeatherForecastTests
{
    private const int Days = 280;
    private const int Cutoff = 24 * Days;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void APlantedThreshold_IsRecovered_AndTheSeasonIsNotTakenForWarmth(int seed)
    {
        var weather = new SimulatedWeather(seed, 365);

        var curves = CovariateCurve
            .Of(weather.Series(weather.Counts()))
            .ToDictionary(curve => curve.Name, curve => curve.Points);

        // Halfway between 1 and 0.2, on the log scale on which the curve is straight.
        var half = Math.Log(0.2) / 2;
        var (before, after) = curves["wind"]
            .Zip(curves["wind"].Skip(1))
            .Single(pair => Math.Log(pair.First.Factor) > half && Math.Log(pair.Second.Factor) <= half);
        var share = (half - Math.Log(before.Factor)) / Math.Log(after.Factor / before.Factor);
        Assert.Equal(SimulatedWeather.Threshold, double.Lerp(before.Value, after.Value, share), 1.0);
        Assert.All(curves["wind"].Where(point => point.Value is > 6 and < 16), point =>
            Assert.Equal(1, point.Factor, 0.12)
        );
        Assert.All(curves["wind"].Where(point => point.Value is > 25 and < 50), point =>
            Assert.Equal(0.2, point.Factor, 0.04)
        );
        Assert.All(curves["rain"].Where(point => point.Value is >= 0.4 and < 3), point =>
            Assert.Equal(0.4, point.Factor, 0.1)
        );
        Assert.All(curves["warmth"], point => Assert.Equal(1, point.Factor, 0.15));
    }

    [Fact]
    public void ACovariateThatOnlyFollowsTheSun_GetsNoEffect()
    {
        // A sea breeze thins the afternoons, which a covariate with the same daily cycle could claim.
        var (weather, random) = (new SimulatedWeather(1, 365), new Random(1));
        for (var t = 0; t < weather.Wind.Length; t++)
        {
            var (day, year) = (Math.Sin(Math.Tau * (t - 9) / 24), Math.Cos(Math.Tau * ((t / 24) - 200) / 365.25));
            weather.Wind[t] *= Math.Exp(0.15 * day);
            weather.Warmth[t] = 16 + (8 * year) + (3 * day) + random.NextDouble();
        }

        var warmth = CovariateCurve.Of(weather.Series(weather.Counts())).Single(curve => curve.Name == "warmth");

        Assert.All(warmth.Points, point => Assert.InRange(1, point.Q05, point.Q95));
    }

    [Theory]
    [InlineData("seasonal-nb")]
    [InlineData("trees")]
    [InlineData("forest")]
    public void AForecast_IsFlatBelowTheThreshold_AndSaturatesAboveIt(string model)
    {
        var weather = new SimulatedWeather(4, Days + 5)
            .With(Days, 1, 8)
            .With(Days + 1, 1, 15)
            .With(Days + 2, 1, 27)
            .With(Days + 3, 2, 500);

        var forecasts = weather.Series(weather.Counts()[..Cutoff]).Fit(model).Forecast(96);

        // Against the first day, since the level lags the autumn's decline whatever the weather.
        double[] ratios = [.. RatiosByDay(forecasts, weather)];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio / ratios[0], 0.2));
    }

    [Theory]
    [InlineData("seasonal-nb")]
    [InlineData("trees")]
    public void AStormyWeek_IsNotAQuietSite(string model)
    {
        var weather = new SimulatedWeather(5, Days + 4).With(Days - 8, 8, 30).With(Days, 4, 10);
        var series = weather.Series(weather.Counts()[..Cutoff]);

        Assert.All(RatiosByDay(series.Fit(model).Forecast(72), weather), ratio => Assert.Equal(1, ratio, 0.2));
        Assert.Null(UnsettledLevel.Of(series));
        Assert.NotNull(UnsettledLevel.Of(series.With([], [])));
    }

    [Fact]
    public void AClosureAFestivalAndAShift_AreNotPutDownToTheWeather()
    {
        var weather = new SimulatedWeather(6, Days + 8);
        double Life(int t) =>
            weather.Mean(t)
            * (t / 24) switch
            {
                >= 60 and < 100 => 1e-12,
                >= 150 and < 153 => 12,
                >= 240 => 4,
                _ => 1,
            };

        var forecasts = weather.Series(weather.Counts(Life)[..Cutoff]).Fit("seasonal-nb").Forecast(168);

        Assert.Equal(4, RatiosByDay(forecasts, weather).Average(), 0.6);
    }

    [Theory]
    [InlineData("seasonal-nb")]
    [InlineData("trees")]
    [InlineData("glm-nb")]
    public void WithThreeDaysOfWeather_TheOtherFourAreWider_AndStillCover(string model)
    {
        var noons = new List<(CountDistribution Known, CountDistribution Unknown, double Actual)>();
        for (var seed = 0; seed < 25; seed++)
        {
            const int Start = 24 * 120;
            var weather = new SimulatedWeather(seed, 128);
            var counts = weather.Counts();
            var known = weather.Series(counts[..Start]).Fit(model).Forecast(168);
            var partly = weather.Series(counts[..Start], t => t < Start + 72).Fit(model).Forecast(168);

            Assert.Equal(known.Take(71).Select(each => each.Mean), partly.Take(71).Select(each => each.Mean));
            noons.AddRange(
                from i in Enumerable.Range(72, 96)
                where i % 24 is >= 9 and <= 13
                select (known[i], partly[i], counts[Start + i]!.Value)
            );
        }

        static double Width(CountDistribution each) => each.Quantile(0.95) - each.Quantile(0.05);
        Assert.InRange(
            noons.Average(noon =>
                noon.Unknown.Quantile(0.05) <= noon.Actual && noon.Actual <= noon.Unknown.Quantile(0.95) ? 1.0 : 0
            ),
            0.86,
            0.97
        );
        Assert.Equal(1, noons.Sum(noon => noon.Unknown.Mean) / noons.Sum(noon => noon.Actual), 0.15);
        Assert.InRange(noons.Sum(noon => Width(noon.Unknown)) / noons.Sum(noon => Width(noon.Known)), 1.05, 2);
    }

    [Fact]
    public void WithNoWeatherAhead_AGaleIsExpectedToLastHours_AndNotTheWeek()
    {
        var weather = new SimulatedWeather(7, Days + 1).With(Days - 1, 2, 40);
        var now = Cutoff + 9;

        var forecasts = weather.Series(weather.Counts()[..now], t => t < now).Fit("seasonal-nb").Forecast(168);

        double Share(int lead) => forecasts[lead].Mean / SimulatedWeather.CalmMean(now + lead);
        Assert.Equal(0.2, Share(1), 0.08);
        Assert.InRange(Share(145), 0.6, 1);
    }

    private static IEnumerable<double> RatiosByDay(
        IEnumerable<CountDistribution> forecasts,
        SimulatedWeather weather
    ) =>
        forecasts
            .Index()
            .Chunk(24)
            .Select(day => day.Sum(each => each.Item.Mean) / day.Sum(each => weather.Mean(Cutoff + each.Index)));
}
