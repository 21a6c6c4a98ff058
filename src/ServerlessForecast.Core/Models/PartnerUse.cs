namespace ServerlessForecast.Core.Models;

/// <summary>What a model wants of other sites' counts. Give it those with <c>CountSeries.WithPartners</c>.</summary>
public enum PartnerUse
{
    /// <summary>It ignores them.</summary>
    None,

    /// <summary>It chooses one of a few sites, or takes one that is named, and follows it step by step.</summary>
    Pairing,

    /// <summary>It pools many sites with a history, and so serves a site that has next to none.</summary>
    Pooling,
}
