namespace ServerlessForecast.Core.Series;

/// <summary>Another site's counts, which a model may forecast together with a series' own.</summary>
/// <param name="Counts">On the grid of that series, and no longer than it.</param>
/// <param name="Earlier">Those of the steps just before that series began, with NaN for none.</param>
internal sealed record Partner(string Site, CountSeries Counts, ReadOnlyMemory<double> Earlier)
{
    /// <summary>Whether the user chose it, so that it needs no evidence.</summary>
    public bool IsNamed { get; init; }

    public Partner Take(int length) => this with { Counts = Counts.Take(Math.Min(length, Counts.Length)) };

    /// <summary>Its counts from some steps before that series began.</summary>
    public double[] Since(int before) =>
        [
            .. Enumerable.Repeat(double.NaN, Math.Max(0, before - Earlier.Length)),
            .. Earlier.Span[Math.Max(0, Earlier.Length - before)..],
            .. Counts.Values,
        ];
}
