using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions;

public sealed record SiteFailure(SiteRequest Site, string Reason);
