namespace ServerlessForecast.Core.Evaluation;

/// <summary>Where the cutoffs of a <see cref="Scheme"/> lie.</summary>
public enum Cutoffs
{
    /// <summary>Counted back from the end, so that the last fold ends with the series.</summary>
    Latest,

    /// <summary>
    /// On a lattice in time, so that further counts leave the earlier folds as they were, and all sites on one grid are
    /// tested on the same days. A history too short for three such folds at the longest horizon takes the latest.
    /// </summary>
    Fixed,
}
