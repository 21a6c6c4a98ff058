using NodaTime;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Classical;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Core.Tests.Reference;
using static ServerlessForecast.Core.Tests.Models.ClassicalFits;

namespace ServerlessForecast.Core.Tests.Models;

public class SmoothingTests
{
    public static TheoryData<string> EtsCases => ReferenceCase.Ids("ets");

    [Theory]
    [InlineData("forecast_ses", "ses", "alpha=0.3")]
    [InlineData("forecast_holt", "holt", "alpha=0.3 beta=0.1")]
    [InlineData("forecast_hw_additive", "holt-winters", "alpha=0.3 beta=0.1 gamma=0.2 season=additive")]
    [InlineData("forecast_hw_multiplicative", "holt-winters", "alpha=0.3 beta=0.1 gamma=0.2 season=multiplicative")]
    public void FixedWeights_MatchForecast(string id, string model, string options)
    {
        var reference = ReferenceCase.Load("smoothing", id);
        var series = Monthly(reference.Column(1));

        var fit = series.Fit(model, OptionsOf($"{options} start=simple"));

        Fits.AssertClose(reference.Numbers("fitted"), fit.Predict(series, 0).Select(each => each.Mean), 1e-8);

        // Beyond a season, R corrects multiplicative forecasts for errors that it assumes to be multiplicative too.
        var steps = id.Contains("multiplicative") ? 12 : 24;
        Fits.AssertClose(reference.Numbers("forecast24")[..steps], fit.Forecast(steps).Select(each => each.Mean), 1e-8);
    }

    [Theory]
    [InlineData("stats_ses", 0, 0)]
    [InlineData("stats_holt", 0.1, 0)]
    [InlineData("stats_hw_additive", 0.1, 0.2)]
    public void Recursion_MatchesHoltWinters_FromItsStart(string id, double beta, double gamma)
    {
        var reference = ReferenceCase.Load("smoothing", id);
        var values = reference.Column(1)[((int)reference.Number("first_fitted_t") - 1)..];
        var smoother = new Smoother(0.3, reference["start_state"].Number("level"))
        {
            Beta = 0.3 * beta,
            Gamma = (1 - 0.3) * gamma,
            Slope = beta > 0 ? reference["start_state"].Number("trend") : 0,
            Indices = gamma > 0 ? reference.Numbers("start_season") : [0],
        };

        Fits.AssertClose(reference.Numbers("fitted"), FitsOf(smoother, values), 1e-8);
        Fits.AssertClose(reference.Numbers("forecast24"), smoother.Start().After(values, 24), 1e-8);
    }

    [Theory]
    [MemberData(nameof(EtsCases))]
    public void RecursionAndLikelihood_MatchEts_AtItsEstimates(string id)
    {
        var reference = ReferenceCase.Load("ets", id);
        var (form, weights, values) = (FormOf(reference), reference["parameters"], reference.Column(1));
        var smoother = new Smoother(weights.Number("alpha"), weights.Number("l"))
        {
            Beta = form.HasTrend ? weights.Number("beta") : 0,
            Gamma = form.Period > 1 ? weights.Number("gamma") : 0,
            Phi = form.IsDamped ? weights.Number("phi") : 1,
            Slope = form.HasTrend ? weights.Number("b") : 0,
            Indices = form.Period > 1 ? [.. reference.Numbers("start_state").Skip(2).Reverse()] : [0],
            IsMultiplicative = form.Multiplies,
        };
        var errors = new double[values.Length];

        form.Errors(smoother, new Observations(values, [], [12]), errors);

        Fits.AssertClose(reference.Numbers("fitted"), FitsOf(smoother, values), 1e-7);
        Assert.Equal(reference.Number("gaussian_logLik"), Gaussian.Likelihood(errors, 144, 0, 1).LogLikelihood, 1e-6);

        // With a multiplicative season R leaves the first step undamped, and corrects the mean beyond a season.
        var ratios = smoother.Start().After(values, 24).Zip(reference.Numbers("forecast24"), (ours, its) => ours / its);
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, form.Multiplies ? 0.002 : 1e-10));
    }

    [Theory]
    [InlineData("ANN", "error=additive trend=none season=none")]
    [InlineData("AAN", "error=additive trend=additive season=none")]
    [InlineData("AAA", "error=additive trend=additive season=additive")]
    [InlineData("AAdA", "error=additive trend=damped season=additive")]
    [InlineData("MAM", "error=multiplicative trend=additive season=multiplicative")]
    [InlineData("auto", "error=multiplicative trend=damped season=multiplicative")]
    public void Estimates_AreAtLeastAsLikelyAsEts_WithAsManyParameters(string id, string options)
    {
        var reference = ReferenceCase.Load("ets", id);

        var likelihood = Monthly(reference.Column(1)).Fit("ets", OptionsOf(options)).Likelihood!;

        Assert.True(likelihood.LogLikelihood > reference.Number("gaussian_logLik") - 0.01, $"{likelihood}");
        Assert.Equal((reference.Number("AIC") / 2) + reference.Number("logLik"), likelihood.Parameters, 1e-6);
    }

    [Fact]
    public void Ets_ChoosesAMultiplicativeTrendedForm_AsRDoes()
    {
        var reference = ReferenceCase.Load("ets", "auto");
        var omitted = 2 * (reference.Number("gaussian_logLik") - reference.Number("logLik"));

        var fit = Monthly(reference.Column(1)).Fit("ets");

        Assert.Equal((1, 1), (fit.Value("multiplicative_error"), fit.Value("multiplicative_season")));
        Assert.True(fit.Value("start_slope") > 0);
        Assert.True(Gaussian.Aicc(fit.Likelihood!) < reference.Number("AICc") - omitted);
    }

    [Fact]
    public void Ses_RecoversAPlantedWeight_ThroughOutages()
    {
        var (random, level) = (new Random(3), 2000.0);
        var counts = new double[4000];
        for (var t = 0; t < counts.Length; t++)
        {
            var error = random.Next(-20, 21);
            (counts[t], level) = (t is > 1000 and < 1500 ? double.NaN : level + error, level + (0.3 * error));
        }

        Assert.Equal(0.3, counts.Fit("ses").Value("alpha"), 0.04);
    }

    [Theory]
    [InlineData("holt-winters")]
    [InlineData("ets")]
    [InlineData("stl-ets")]
    [InlineData("stl-arima")]
    [InlineData("holiday-eg")]
    public void HourlyCounts_GetTheirDayAndWeekBack_WithTheRightSpread(string model)
    {
        static double Mean(int hour) => 10 + (20 * Simulated.RampMean(hour));
        var counts = Simulated.WithOutages(Simulated.From(4, 20 * 168, Mean));

        var forecasts = counts.Fit(model).Forecast(168);

        var misses = forecasts.Select((each, h) => Math.Pow(each.Mean - Mean(h), 2)).ToList();
        var noise = Enumerable.Range(0, 168).Average(Mean);
        Assert.InRange(misses.Average() / noise, 0, 0.5);
        Assert.InRange(forecasts.Average(each => each.Variance) / (noise + misses.Average()), 0.75, 1.35);
    }

    [Theory]
    [InlineData("holt-winters", "period=168", "fewer than 2 seasons")]
    [InlineData("stl-ets", "period=168", "fewer than 2 seasons")]
    [InlineData("ets", "error=multiplicative", "every count above zero")]
    [InlineData("arima", "period=168 seasonalD=1", "fewer than 3 seasons")]
    public void AFormThatTheHistoryCannotSupport_IsRefused(string model, string options, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<UnsuitableHistoryException>(() => Simulated.Ramp(1, 300).Fit(model, OptionsOf(options)))
                .Message
        );

    [Theory]
    [InlineData("ses", "beta=0.1", "It takes alpha, start")]
    [InlineData("arima", "p=1.5", "a whole number")]
    public void ABadOption_SaysWhatIsValid(string model, string options, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<FormatException>(() => ModelCatalog.Create(model, OptionsOf(options).ToDictionary())).Message
        );

    private static SmoothingForm FormOf(ReferenceCase reference) =>
        reference.Text("method")[4..^1].Split(',') is [var error, var trend, var season]
            ? new SmoothingForm(error == "M", trend != "N", trend == "Ad", season == "N" ? 1 : 12, season == "M")
            : throw new FormatException();

    [Fact]
    public void HoltWinters_KeepsItsLevelOverDaysThatAreNeverCounted()
    {
        foreach (var seed in Enumerable.Range(1, 30))
        {
            var counts = Simulated
                .From(seed, 130, _ => 30, 0.15)
                .Select((count, day) => day % 7 < 5 ? count : (double?)null);
            var weekdays = new CountSeries(new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Day), counts);

            var fit = ModelCatalog.Create("holt-winters").Fit(weekdays);

            Assert.InRange(fit.Parameters.Single(each => each.Name == "start_level").Value, 10, 50);
            Assert.InRange(fit.Forecast(8).Skip(3).Average(each => each.Mean), 15, 45);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void SmoothingWithoutASeason_EqualsThatWithAFlatOne(double beta)
    {
        var (values, smoother) = (
            Simulated.Ramp(1, 4000),
            new Smoother(0.3, 2)
            {
                Beta = beta,
                Phi = 0.8,
                Slope = 1,
            }
        );

        var flat = FitsOf(smoother with { Indices = [0, 0] }, values);

        Assert.All(flat.Zip(FitsOf(smoother, values)), each => Assert.Equal(each.First, each.Second, 1e-10));
    }

    private static double[] FitsOf(Smoother smoother, double[] values)
    {
        var fits = new double[values.Length];
        smoother.Fits(values, fits);
        return fits;
    }
}
