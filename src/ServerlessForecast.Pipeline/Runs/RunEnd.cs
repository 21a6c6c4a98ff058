namespace ServerlessForecast.Pipeline.Runs;

/// <summary>How one of the app's runs ended: with a published run, or with an error.</summary>
/// <param name="Requests">The <see cref="StoreRequests"/> that it answers.</param>
public sealed record RunEnd(string InstanceId, IReadOnlyList<string> Requests, string? RunId, string? Error);
