using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using ServerlessForecast.Core.Models.Learned;

namespace ServerlessForecast.Trees;

/// <summary>
/// A random forest (Breiman 2001): the mean of deep trees, each grown on a sample of the rows, with each split chosen
/// among a sample of the features.
/// </summary>
/// <remarks>The sizes were chosen on the sets in docs/benchmarks.md, "Weather".</remarks>
internal sealed class RandomForest : IRatioLearner
{
    public double HeadStart => 0;

    public Func<float[], double> Fit(IReadOnlyList<Example> examples)
    {
        var trees = TreeEnsemble.Of(Train(new Training(examples)).Model.TrainedTreeEnsemble);
        return features => trees.Count == 0 ? 1 : trees.Sum(features) / trees.Count;
    }

    internal static RegressionPredictionTransformer<FastForestRegressionModelParameters> Train(Training training) =>
        training
            .Context.Regression.Trainers.FastForest(
                Training.Repeatable(
                    new FastForestRegressionTrainer.Options
                    {
                        NumberOfTrees = 30,
                        NumberOfLeaves = 64,
                        MinimumExampleCountPerLeaf = 5,
                        FeatureFraction = 1,
                        FeatureFractionPerSplit = 0.5,

                        // The leaves' quantiles go unused.
                        NumberOfQuantileSamples = 1,
                    }
                )
            )
            .Fit(training.Data);
}
