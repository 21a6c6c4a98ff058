using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Functions;

public sealed record SiteFailure(SiteRequest Site, string Reason);
