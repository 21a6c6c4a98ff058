using Microsoft.ML;
using Microsoft.ML.Data;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Learned;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Core.Tests.Models;
using ServerlessForecast.Testing;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Covariates;

public class TreeTests
{
    [Fact]
    public void Core_DoesNotCarryTheLibrary() =>
        Assert.DoesNotContain(typeof(ModelCatalog).Assembly.GetReferencedAssemblies(), each =>
            each.Name!.StartsWith("Microsoft.ML", StringComparison.Ordinal)
        );

    [Fact]
    public void TheLearners_GiveTheLibrarysOwnPredictions_AndHeedTheWeights()
    {
        // Where the first feature is low, the ratios 1 and 3 have the weights 9 and 1, so their mean is 1.2.
        var random = new Random(1);
        Example[] examples =
        [
            .. from i in Enumerable.Range(0, 4000)
            let features = new[] { random.Next(10), random.NextSingle() }
            select new Example(features, (features[0] < 5 ? 1 : 2) * (i % 2 == 0 ? 1 : 3), i % 2 == 0 ? 9 : 1),
        ];
        void Check(IRatioLearner learner, Func<Training, ITransformer> train)
        {
            var (fit, training) = (learner.Fit(examples), new Training(examples));
            Fits.AssertClose(
                train(training).Transform(training.Data).GetColumn<float>("Score").Select(score => (double)score),
                examples.Select(each => fit(each.Features)),
                1e-5
            );
            Assert.Equal(1.2, examples.Where(each => each.Features[0] < 5).Average(each => fit(each.Features)), 0.06);
        }

        Check(new BoostedTrees(), BoostedTrees.Train);
        Check(new RandomForest(), RandomForest.Train);
    }

    [Theory]
    [InlineData("trees")]
    [InlineData("forest")]
    public void Fits_AreTheSame_AloneAndSideBySide(string model)
    {
        var weather = new SimulatedWeather(1, 62);
        double[] Means(int days) =>
            [.. weather.Series(weather.Counts()[..(24 * days)]).Fit(model).Forecast(24).Select(each => each.Mean)];
        int[] lengths = [60, 50, 60, 40, 50, 60];

        Assert.Equal(lengths.Select(Means), lengths.AsParallel().AsOrdered().WithDegreeOfParallelism(6).Select(Means));
    }

    [Fact]
    public void ALearnerThatOnlyMemorises_GetsNoSay_AndNarrowsNothing()
    {
        var weather = new SimulatedWeather(2, 122);
        var series = weather.Series(weather.Counts()[..(24 * 120)]);

        var fit = new LearnedModel(new Memory()).Fit(series);

        Assert.Equal(0, fit.Value("learner_weight"), 1e-6);
        Fits.AssertClose(
            series.Fit("seasonal-nb").Forecast(24).Select(each => each.Variance),
            fit.Forecast(24).Select(each => each.Variance),
            1e-3
        );
    }

    [Fact]
    public void WhereOnlyACombinationMatters_TreesFindIt_AndAutoGains() =>
        Assert.InRange(Enumerable.Range(3, 3).Average(ScoreWithTreesOverWithout), 0.5, 0.97);

    [Fact]
    public void Trees_JoinTheDefaultMembers_OnlyWithCovariates()
    {
        var weather = new SimulatedWeather(4, 42);
        var series = weather.Series(weather.Counts()[..(24 * 40)]);
        bool HasTrees(CountSeries counts, ModelRegistry? models) =>
            new ModelChoice()
                .Forecast(counts, new Scheme([24], 1, 1), models: models)
                .Weights.Any(each => each.Member == "trees");

        Assert.Equal(
            (true, false, false),
            (
                HasTrees(series, TreeModels.Registry),
                HasTrees(series.With([], []), TreeModels.Registry),
                HasTrees(series, null)
            )
        );
    }

    [Fact]
    public void ARegistry_RefusesANameThatIsTaken() =>
        Assert.Contains(
            "'trees'",
            Assert
                .Throws<ArgumentException>(() => TreeModels.Registry.With(TreeModels.Registry.FamilyOf("trees")))
                .Message
        );

    private static double ScoreWithTreesOverWithout(int seed)
    {
        // On a working day the boats go out whatever the wind.
        var weather = new SimulatedWeather(seed, 200);
        var series = weather.Series(
            weather.Counts(t => 3 * SimulatedWeather.CalmMean(t) * (weather.Wind[t] > 14 && t / 24 % 7 > 4 ? 0.2 : 1))
        );
        var scheme = new Scheme([168], 10, 175);
        (string Name, IReadOnlyList<Fold> Folds) Run(string name) =>
            (name, new CrossValidation(TreeModels.Registry.Create(name), series, scheme).Run(168).Folds);
        double Score(params (string, IReadOnlyList<Fold>)[] members) =>
            new ModelChoice()
                .Combine(series, [168], members)
                .Sum(chosen =>
                    chosen
                        .Fold.Forecasts.Select(
                            (each, i) => each.RankedProbabilityScore(series[chosen.Fold.TrainingLength + i]!.Value)
                        )
                        .Sum()
                );
        var curves = Run("seasonal-nb");

        return Score(curves, Run("trees")) / Score(curves);
    }

    /// <summary>Perfect on the steps that it saw, and silent on all others.</summary>
    private sealed class Memory : IRatioLearner
    {
        public double HeadStart => 1;

        public Func<float[], double> Fit(IReadOnlyList<Example> examples)
        {
            var seen = examples.ToLookup(each => string.Join(' ', each.Features), each => (double)each.Ratio);
            return features => seen[string.Join(' ', features)].DefaultIfEmpty(1).Average();
        }
    }
}
