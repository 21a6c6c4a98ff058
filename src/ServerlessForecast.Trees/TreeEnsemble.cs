using Microsoft.ML.Trainers.FastTree;

namespace ServerlessForecast.Trees;

/// <summary>
/// Trained trees, ready to be asked for one row at a time. ML.NET's own engine for that is not safe for several
/// threads.
/// </summary>
internal sealed class TreeEnsemble
{
    private readonly (Split[] Splits, double[] Leaves)[] trees;

    private TreeEnsemble((Split[], double[])[] trees) => this.trees = trees;

    public int Count => trees.Length;

    public static TreeEnsemble Of<T>(TreeEnsemble<T> trained)
        where T : RegressionTreeBase =>
        new([
            .. trained.Trees.Select(tree =>
                (
                    Enumerable
                        .Range(0, tree.NumberOfNodes)
                        .Select(i => new Split(
                            tree.NumericalSplitFeatureIndexes[i],
                            tree.NumericalSplitThresholds[i],
                            tree.LeftChild[i],
                            tree.RightChild[i]
                        ))
                        .ToArray(),
                    tree.LeafValues.ToArray()
                )
            ),
        ]);

    /// <summary>The sum of the leaves that a row falls into.</summary>
    public double Sum(float[] features)
    {
        var sum = 0.0;
        foreach (var (splits, leaves) in trees)
        {
            var node = splits.Length > 0 ? 0 : ~0;
            while (node >= 0)
            {
                var split = splits[node];
                node = features[split.Feature] <= split.Threshold ? split.Left : split.Right;
            }

            sum += leaves[~node];
        }

        return sum;
    }

    /// <summary>A child is a split's place, or the complement of a leaf's.</summary>
    private readonly record struct Split(int Feature, float Threshold, int Left, int Right);
}
