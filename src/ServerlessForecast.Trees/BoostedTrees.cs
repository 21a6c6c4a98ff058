using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using ServerlessForecast.Core.Models.Learned;

namespace ServerlessForecast.Trees;

/// <summary>
/// Gradient boosting (Friedman 2001) with the Poisson loss. A ratio weighted by its mean has the loss of the count with
/// that mean as an offset.
/// </summary>
/// <remarks>The sizes were chosen on the sets in docs/benchmarks.md, "Weather".</remarks>
internal sealed class BoostedTrees : IRatioLearner
{
    /// <summary>
    /// From this share of the curves, 20 small trees score better than 60 larger ones from nothing. From all of it they
    /// add little, since the curves have already seen the days that the trees are judged on.
    /// </summary>
    public double HeadStart => 0.7;

    public Func<float[], double> Fit(IReadOnlyList<Example> examples)
    {
        var trees = TreeEnsemble.Of(Train(new Training(examples)).Model.TrainedTreeEnsemble);
        return features => Math.Exp(trees.Sum(features));
    }

    internal static RegressionPredictionTransformer<FastTreeTweedieModelParameters> Train(Training training) =>
        training
            .Context.Regression.Trainers.FastTreeTweedie(
                Training.Repeatable(
                    new FastTreeTweedieTrainer.Options
                    {
                        Index = 1,
                        NumberOfTrees = 20,
                        NumberOfLeaves = 8,
                        LearningRate = 0.2,
                        MinimumExampleCountPerLeaf = Math.Min(20, training.Examples / 4),

                        // A leaf of zeros would otherwise step to minus infinity.
                        MaximumTreeOutput = 0.5,
                    }
                )
            )
            .Fit(training.Data);
}
