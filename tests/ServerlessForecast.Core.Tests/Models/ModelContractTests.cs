using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>What every model in the catalog must do.</summary>
public class ModelContractTests
{
    private static readonly double[] Levels = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95];
    private static readonly Scheme TwoFolds = new([6, 24], 2, 31);

    public static TheoryData<string> Models => [.. ModelNames];

    public static MatrixTheoryData<string, string> AwkwardCases => new(ModelNames, AwkwardSeries.All.Keys);

    public static MatrixTheoryData<string, string> GridCases =>
        new(ModelNames, ["PT15M", "PT6H", "P1D", "P7D", "P1M", "P3M"]);

    private static IEnumerable<string> ModelNames =>
        [.. TreeModels.Registry.Families.Select(family => family.Name), "acp-2-1", "acp-4-4", "inar-4", "inma-4"];

    [Theory]
    [MemberData(nameof(AwkwardCases))]
    public void AwkwardSeries_GiveSoundForecastsOrAReason(string model, string series) =>
        AssertSound(model, Simulated.Hourly(AwkwardSeries.All[series]));

    [Theory]
    [MemberData(nameof(GridCases))]
    public void EveryGrid_GivesSoundForecasts(string model, string interval)
    {
        var grid = new TimeGrid(
            new LocalDateTime(2020, 3, 1, 0, 0),
            GridInterval.Parse(interval),
            DateTimeZoneProviders.Tzdb["Europe/London"]
        );

        AssertSound(model, new CountSeries(grid, Simulated.Ramp(1, 200).Select(count => (double?)count)));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void RandomSeries_GiveSoundForecastsOrAReason(string model) =>
        Assert.All(AwkwardSeries.Random(40), series => AssertSound(model, series));

    [Theory]
    [MemberData(nameof(Models))]
    public void Results_RepeatAndDoNotDependOnHowHorizonsArePacked(string model)
    {
        var series = Simulated.Hourly(Simulated.WithOutages(Simulated.Ramp(10, 850)));
        var shared = new CrossValidation(Fits.Create(model), series, TwoFolds);
        shared.Run(24);

        var alone = new CrossValidation(Fits.Create(model), series, TwoFolds).Run(6);

        Assert.Equivalent(alone.Assessments, shared.Run(6).Assessments, strict: true);
        Assert.NotNull(alone.Assessments[0].Score);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ValuesAfterACutoff_ChangeNothingInThatFold(string model)
    {
        var counts = Simulated.Ramp(11, 600);
        IReadOnlyList<Fold> FoldsOf(IEnumerable<double> values) =>
            new CrossValidation(Fits.Create(model), Simulated.Hourly(values), TwoFolds).Run(24).Folds;
        var original = FoldsOf(counts);

        var changed = FoldsOf(
            counts.Select(
                (count, t) =>
                    t < original[0].TrainingLength ? count
                    : t % 5 == 0 ? double.NaN
                    : count + 40
            )
        );

        Assert.Equal(Describe(original[0].Forecasts), Describe(changed[0].Forecasts));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void APrediction_UsesOnlyTheCountsBeforeIt(string model)
    {
        var counts = Simulated.Ramp(12, 600);
        var fit = counts[..500].Fit(model);

        var whole = fit.Predict(Simulated.Hourly(counts), 500);

        Assert.Equal(Describe(whole.Take(1)), Describe(fit.Forecast(1)));
        Assert.Equal(
            Describe(whole.Take(31)),
            Describe(fit.Predict(Simulated.Hourly([.. counts[..530], 77, 78]), 500).Take(31))
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AnOutage_IsNotReadAsZeros(string model)
    {
        var random = new Random(13);
        double[] counts =
        [
            .. Enumerable
                .Range(0, 1400)
                .Select(t => t is > 400 and < 1000 or > 1380 ? double.NaN : Simulated.Draw(random, 20)),
        ];

        Assert.Equal(20, counts.Fit(model).Forecast(168).Average(each => each.Mean), 1.5);
    }

    private static double[] Describe(IEnumerable<CountDistribution> forecasts) =>
        [
            .. forecasts.SelectMany(each =>
                (double[])[each.Mean, each.ProbabilityOfZero, .. Levels.Select(each.Quantile)]
            ),
        ];

    private static void AssertSound(string name, CountSeries series)
    {
        var model = Fits.Create(name);
        foreach (var scheme in new[] { TwoFolds, TwoFolds with { IsHoldOut = true } })
        {
            foreach (var (_, score, note) in new CrossValidation(model, series, scheme).Run(24).Assessments)
            {
                Assert.True(
                    score is null
                        ? !string.IsNullOrEmpty(note)
                        : double.IsFinite(score.Mae + score.Rmse + score.Rps + score.Bias + (score.Mase ?? 0))
                );
            }
        }

        if (series.Summary.Observed == 0)
        {
            return;
        }

        var fit = GuardedFit.Of(model, series).Model;
        Assert.All(fit.Parameters, each =>
            Assert.True(double.IsFinite(each.Value + (each.StandardError ?? 0)), each.Name)
        );
        Assert.True(double.IsFinite(fit.Likelihood?.Bic ?? 0));
        Assert.All(fit.Forecast(48), forecast =>
        {
            double[] quantiles = [.. Levels.Select(forecast.Quantile)];
            Assert.InRange(forecast.Mean, 0, 1e11);
            Assert.InRange(forecast.ProbabilityOfZero, 0, 1);
            Assert.InRange(quantiles[0], 0, 1e11);
            Assert.Equal(quantiles.Order(), quantiles);
        });
    }
}
