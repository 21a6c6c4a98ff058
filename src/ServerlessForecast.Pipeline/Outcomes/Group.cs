namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>
/// A set of sites to add up. Sites are given by their positions in the run, which is in order of name.
/// </summary>
/// <param name="Sites">Its own, and those of the groups within it.</param>
/// <param name="Listed">
/// Those that the report lists under it: the ones that are in none of the groups within it.
/// </param>
/// <param name="Depth">How many groups it lies within.</param>
internal sealed record Group(string Name, IReadOnlyList<int> Sites, IReadOnlyList<int> Listed, int Depth)
{
    /// <summary>The whole network.</summary>
    public const string All = "all";
}
