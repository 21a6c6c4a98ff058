namespace ServerlessForecast.Core.Options;

/// <summary>
/// The options of <c>mrf</c>, <c>mrf-nn</c>, <c>mrf-elm</c> and <c>mrf-nnetar</c>. A model refuses those of parts that
/// it lacks.
/// </summary>
public sealed class MultiresolutionOptions : TypedOptions
{
    /// <summary>The windows of the wavelet levels.</summary>
    public IReadOnlyList<int>? Aggregation { get; init; }

    /// <summary>How many each part gives.</summary>
    public IReadOnlyList<int>? Coefficients { get; init; }

    /// <summary>How small wavelet coefficients are cut.</summary>
    public ThresholdRule? Threshold { get; init; }

    /// <summary>The quantile at which they are.</summary>
    public double? Lambda { get; init; }

    /// <summary>What the search minimises.</summary>
    public SelectionCriterion? Criterion { get; init; }

    /// <summary>The most origins that it tests from.</summary>
    public int? Origins { get; init; }

    /// <summary>The steps that it forecasts from each.</summary>
    public int? Horizon { get; init; }

    /// <summary>Of its evolution.</summary>
    public int? Generations { get; init; }

    /// <summary>How many of the latest examples are trained on.</summary>
    public int? Rows { get; init; }

    /// <summary>Whether it is fitted again as it forecasts.</summary>
    public Refit? Refit { get; init; }

    /// <summary>The most for a part.</summary>
    public int? Lags { get; init; }

    /// <summary>The random starts.</summary>
    public int? Networks { get; init; }

    /// <summary>The hidden units of each.</summary>
    public int? Units { get; init; }

    /// <summary>Of limited-memory BFGS.</summary>
    public int? Iterations { get; init; }
}

/// <summary>How wavelet coefficients below a cut are treated.</summary>
public enum ThresholdRule
{
    /// <summary>They are kept.</summary>
    None,

    /// <summary>They become zero.</summary>
    Hard,

    /// <summary>They become zero, and the others shrink by the cut.</summary>
    Soft,
}

/// <summary>What the search for a multiresolution scheme minimises.</summary>
public enum SelectionCriterion
{
    /// <summary>n ln MAE² + 2 (weights + 1), which is no likelihood criterion.</summary>
    Aic,

    /// <summary>The mean absolute error.</summary>
    Mae,

    /// <summary>The mean root error.</summary>
    Mre,

    /// <summary>The root mean squared error. The others favour forecasting zero on sparse counts.</summary>
    Rmse,
}

/// <summary>Whether a recursive forecast is fitted again as it goes.</summary>
public enum Refit
{
    /// <summary>It is not.</summary>
    Never,

    /// <summary>After each step, at the cost of a fit.</summary>
    EveryStep,
}
