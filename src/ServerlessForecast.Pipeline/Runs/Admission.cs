namespace ServerlessForecast.Pipeline.Runs;

/// <summary>The answer to a request for the turn. One that neither has it nor is merged must ask again.</summary>
/// <param name="MergedInto">The request that is next, and whose run will answer this one too.</param>
/// <param name="Displaced">A holder that had not left, and has now lost its turn.</param>
public sealed record Admission(bool HasTurn, string? MergedInto, string? Displaced);
