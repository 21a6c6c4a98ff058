using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

public sealed record SiteOutcome(SiteRow Site, IReadOnlyList<AccuracyRow> Accuracy);
