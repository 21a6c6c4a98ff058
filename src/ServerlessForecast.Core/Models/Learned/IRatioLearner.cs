namespace ServerlessForecast.Core.Models.Learned;

/// <summary>One step of a history, for an <see cref="IRatioLearner"/>.</summary>
/// <param name="Features">Finite, and as many in every example.</param>
/// <param name="Ratio">The count over the mean that is known already.</param>
/// <param name="Weight">The reciprocal of that ratio's variance, up to a constant.</param>
public sealed record Example(float[] Features, float Ratio, float Weight);

/// <summary>A regression method from another library, such as a tree ensemble. It holds no state.</summary>
public interface IRatioLearner
{
    /// <summary>
    /// The share of the log effect of <c>seasonal-nb</c>'s covariate curves that it starts from, from 0 to 1.
    /// </summary>
    double HeadStart { get; }

    /// <summary>
    /// Learns the expected ratio for some features. Equal examples must give an equal function, which several threads
    /// may call, and which keeps no array that it is given.
    /// </summary>
    Func<float[], double> Fit(IReadOnlyList<Example> examples);
}
