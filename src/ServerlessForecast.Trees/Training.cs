using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using ServerlessForecast.Core.Models.Learned;

namespace ServerlessForecast.Trees;

/// <summary>Some examples as ML.NET takes them.</summary>
internal sealed class Training
{
    /// <summary>Fixed, since a fit must depend on its history alone.</summary>
    private const int Seed = 1;

    /// <summary>The share of the weight that may be left out, for speed. On real counts it cost no accuracy.</summary>
    private const double DroppedWeight = 0.03;

    /// <summary>For each feature. Few bins train quickly, and small trees need no finer splits.</summary>
    private const int Bins = 32;

    public Training(IReadOnlyList<Example> examples)
    {
        examples = WithoutLightest(examples);
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(
            NumberDataViewType.Single,
            examples[0].Features.Length
        );
        var average = examples.Average(each => each.Weight);
        Examples = examples.Count;
        Data = Context.Data.LoadFromEnumerable(
            examples
                .Select(each => new Row
                {
                    Features = each.Features,
                    Label = each.Ratio,
                    Weight = each.Weight / average,
                })
                .ToList(),
            schema
        );
    }

    public MLContext Context { get; } = new(Seed);

    public IDataView Data { get; }

    public int Examples { get; }

    /// <summary>Sets what both ensembles share. With one thread, sums are always taken in the same order.</summary>
    public static T Repeatable<T>(T options)
        where T : TreeOptions
    {
        (options.Seed, options.FeatureSelectionSeed, options.NumberOfThreads) = (Seed, Seed, 1);
        (options.ExampleWeightColumnName, options.MaximumBinCountPerFeature) = (nameof(Row.Weight), Bins);
        (options.DiskTranspose, options.FeatureFlocks) = (false, false);
        return options;
    }

    /// <summary>
    /// Without the lightest examples, which at a ramp are the nights: half the rows, with next to no say.
    /// </summary>
    private static Example[] WithoutLightest(IReadOnlyList<Example> examples)
    {
        double[] weights = [.. examples.Select(each => (double)each.Weight)];
        Array.Sort(weights);
        var spare = DroppedWeight * weights.Sum();
        var least = Array.Find(weights, weight => (spare -= weight) < 0);
        return [.. examples.Where(each => each.Weight >= least)];
    }

    private sealed class Row
    {
        public float[] Features { get; set; } = [];

        public float Label { get; set; }

        public float Weight { get; set; }
    }
}
