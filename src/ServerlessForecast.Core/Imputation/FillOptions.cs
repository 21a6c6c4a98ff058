using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>How to fill a series, and what to return.</summary>
public sealed record FillOptions
{
    /// <summary>By default the seasonal method, with no other sites.</summary>
    public FillMethod Method { get; init; } = FillMethod.Seasonal();

    /// <summary>
    /// A grid of longer steps to sum the result to, such as <see cref="TimeGrid.Coarsened"/> gives. Filling comes
    /// first, so it changes no total.
    /// </summary>
    public TimeGrid? Grid { get; init; }

    /// <summary>The month, from 1 to 12, in which a yearly total starts.</summary>
    public int YearStart { get; init; } = 1;

    /// <summary>How many joint draws to keep of each outage, up to <see cref="FilledSeries.Draws"/>.</summary>
    public int Imputations { get; init; }

    /// <summary>Any text, such as the site's name. Equal seeds and counts give equal results.</summary>
    public string Seed { get; init; } = "";
}
