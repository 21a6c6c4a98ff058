using NodaTime;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Input.Auxiliary;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>The sites and times that a file of <c>config/</c> speaks of.</summary>
/// <param name="Periods">By site, in seconds of Unix time, each up to the first moment after it.</param>
internal sealed record FileScope(ILookup<string, (long Start, long End)> Periods)
{
    /// <summary>Whether a row that lies in the forecast alone has an effect.</summary>
    public bool ShapesForecasts { get; private init; }

    /// <summary>Whether it is a surprise if some site has no row.</summary>
    public bool IsForEverySite { get; private init; }

    public static FileScope Of(ILookup<string, Outage> outages) =>
        new(Map(outages, outage => [(outage.Start, outage.End)]));

    public static FileScope Of(ILookup<string, CovariateColumn> covariates) =>
        new(Map(covariates, column => Joined(column.Spans))) { IsForEverySite = true };

    public static FileScope Of(ILookup<string, ClosureRow> closures, DateTimeZone zone) =>
        new(
            Map(closures, row => [(Seconds(row.Start, zone) ?? long.MinValue, Seconds(row.End, zone) ?? long.MaxValue)])
        )
        {
            ShapesForecasts = true,
        };

    public static FileScope Of(IEnumerable<ListedHoliday> holidays, DateTimeZone zone)
    {
        long Midnight(DateOnly date) => Seconds(date.ToDateTime(TimeOnly.MinValue), zone)!.Value;
        return new(holidays.ToLookup(_ => RowSites.All, row => (Midnight(row.Date), Midnight(row.Date.AddDays(1)))))
        {
            ShapesForecasts = true,
        };
    }

    private static ILookup<string, (long, long)> Map<T>(
        ILookup<string, T> rows,
        Func<T, IEnumerable<(long, long)>> periods
    ) =>
        rows.SelectMany(site => site.SelectMany(periods), (site, period) => (Site: site.Key, period))
            .ToLookup(each => each.Site, each => each.period);

    /// <summary>Years of hourly values make a few periods, which are soon compared with a thousand sites.</summary>
    private static List<(long Start, long End)> Joined(IReadOnlyList<CovariateSpan> spans)
    {
        var joined = new List<(long Start, long End)>();
        foreach (var span in spans)
        {
            if (joined is [.., var last] && span.Start <= last.End)
            {
                joined[^1] = (last.Start, Math.Max(last.End, span.End));
            }
            else
            {
                joined.Add((span.Start, span.End));
            }
        }

        return joined;
    }

    private static long? Seconds(DateTime? local, DateTimeZone zone) =>
        local is { } time ? zone.AtLeniently(LocalDateTime.FromDateTime(time)).ToInstant().ToUnixTimeSeconds() : null;
}
