using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>The options of a multiresolution model. What is null is chosen from the history.</summary>
/// <remarks>
/// The default criterion was chosen after seeing scores on the hourly sets of docs/benchmarks.md, "Every model". No
/// data are on record for the other defaults.
/// </remarks>
internal sealed class MrfSettings
{
    /// <summary>Bounds the cost: twelve dyadic levels span 4,096 steps.</summary>
    private const int MostLevels = 12;

    public MrfSettings(Learner learner, ModelOptions options)
    {
        Windows = options.Wholes("aggregation", 2, 100_000);
        if (Windows is not null && (Windows.Length > MostLevels || !Windows.SequenceEqual(Windows.Distinct().Order())))
        {
            throw options.Invalid("aggregation", $"up to {MostLevels} window lengths in ascending order");
        }

        Rule = options.Choice("threshold", ThresholdRule.Hard);
        Share = options.Number("lambda", 0, 1) ?? 0.05;
        Criterion = options.Choice("criterion", SelectionCriterion.Rmse);
        Origins = options.Whole("origins", 1, 1000) ?? 24;
        Horizon = options.Whole("horizon", 1, 10_000);
        Refits = options.Choice("refit", Refit.Never) == Refit.EveryStep;
        Networks = learner switch
        {
            Learner.Perceptron => NetworkSettings.Read(options, networks: 1, units: 8, iterations: 100),
            Learner.PartMachines => NetworkSettings.Read(options, networks: 3, units: 16, iterations: null),
            Learner.PartPerceptrons => NetworkSettings.Read(options, networks: 2, units: 4, iterations: 25),
            _ => null,
        };
        Rows = options.Whole("rows", 100, 1_000_000) ?? (Networks is null ? 50_000 : 2016);
        if (learner is Learner.PartMachines or Learner.PartPerceptrons)
        {
            PartLags = options.Whole("lags", 1, 400) ?? (learner == Learner.PartMachines ? 4 : 30);
            return;
        }

        MostCoefficients = learner == Learner.Regression ? 15 : 8;
        Generations = options.Whole("generations", 0, 1000) ?? 4;
        Counts = options.Wholes("coefficients", 0, 100);
        var parts = Windows?.Length + 1 ?? Math.Min(Counts?.Length ?? 0, MostLevels + 1);
        if (Counts is not null && (Counts.Sum() == 0 || (Counts.Length > 1 && Counts.Length != parts)))
        {
            throw options.Invalid("coefficients", "one count, or one for each level and one more, and not all 0");
        }
    }

    public int[]? Windows { get; }

    /// <summary>The coefficients from each part, or one number for all parts.</summary>
    public int[]? Counts { get; }

    /// <summary>The most from one part that the search tries.</summary>
    public int MostCoefficients { get; }

    /// <summary>The most lags of a learner that forecasts each part on its own; null for the others.</summary>
    public int? PartLags { get; }

    public ThresholdRule Rule { get; }

    /// <summary>The share of each level's coefficients that lie below its cut.</summary>
    public double Share { get; }

    public SelectionCriterion Criterion { get; }

    public int Origins { get; }

    public int? Horizon { get; }

    public int Generations { get; }

    /// <summary>Whether the cuts and the weights are estimated again after each forecast step.</summary>
    public bool Refits { get; }

    /// <summary>How many of the latest examples a learner is trained on. It bounds time and memory.</summary>
    public int Rows { get; }

    /// <summary>Null for the regression.</summary>
    public NetworkSettings? Networks { get; }

    /// <summary>The aggregation schemes to try, shortest first.</summary>
    public int[][] Aggregations =>
        Windows is not null ? [Windows]
        : Counts is { Length: > 1 } ? [Dyadic(Counts.Length - 1)]
        : [Dyadic(2), Dyadic(3), Dyadic(4), Dyadic(5)];

    private static int[] Dyadic(int levels) => [.. Enumerable.Range(1, levels).Select(level => 1 << level)];
}
