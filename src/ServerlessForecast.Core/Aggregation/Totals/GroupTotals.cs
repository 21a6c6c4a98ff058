using System.Runtime.InteropServices;
using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>
/// Adds up sites' totals by local date, one site at a time and in memory that does not grow with them. An interval
/// allows for outages that overlap. The sites' years must start in one month. Not safe for use from several threads.
/// </summary>
public sealed class GroupTotals
{
    /// <summary>Months and years are few, so they can afford this many times a day's quantiles.</summary>
    private const int LongPeriodFactor = 3;

    private readonly Dictionary<(PeriodKind, LocalDate), PeriodSum> periods = [];
    private readonly Dictionary<LocalDate, ChangeSum> changes = [];
    private readonly OutageDependence dependence = new();
    private int sites;

    /// <summary>Adds a site to each period in which it has a total.</summary>
    public void Add(SiteTotals site)
    {
        var random = Seeds.For(site.Seed, $"part {sites++}");
        foreach (var part in site.Periods)
        {
            var (kind, start) = (part.Facts.Period, part.Facts.Start);
            (CollectionsMarshal.GetValueRefOrAddDefault(periods, (kind, start), out _) ??= new(kind, start)).Add(
                part,
                random
            );
        }

        foreach (var part in site.Changes)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(changes, part.Year, out _) ??= new()).Add(part, random);
        }

        Array.ForEach(site.Outages, dependence.Add);
    }

    /// <summary>The days, then the months, then the years that any site spans.</summary>
    public IReadOnlyList<GroupTotal> Totals() =>
        [.. periods.OrderBy(each => each.Key).Select(each => Total(each.Value))];

    private GroupTotal Total(PeriodSum sum)
    {
        var total = sum.Total(dependence) with { IsComplete = sum.CompleteSites == sites };
        return
            total.Period == PeriodKind.Year
            && changes.GetValueOrDefault(total.Start) is { } compared
            && compared.Change(dependence, compared.WholeSites == sites) is { } change
            ? new GroupTotal(sum.Sites, total with { Change = change }, compared.Sites)
            : new GroupTotal(sum.Sites, total, 0);
    }

    private sealed class PeriodSum(PeriodKind kind, LocalDate start)
    {
        private readonly DependentSum draws = new((kind == PeriodKind.Day ? 1 : LongPeriodFactor) * FilledSeries.Draws);
        private readonly Exposures exposures = new();
        private PeriodTotal facts = new(kind, start, 0, null);

        public int Sites { get; private set; }

        public int CompleteSites { get; private set; }

        public void Add(PeriodPart part, Random random)
        {
            CompleteSites += part.Facts.IsComplete ? 1 : 0;
            facts = facts with { HasUnwatchedTime = facts.HasUnwatchedTime || part.Facts.HasUnwatchedTime };
            if (part is not { Facts: var site, Total: { Draws: var (mean, values) } total })
            {
                return;
            }

            Sites++;
            draws.Add(CountDistribution.Empirical(values.Length > 0 ? values : [mean], mean), random);
            exposures.Add(total);
            facts = facts with
            {
                Counted = facts.Counted + site.Counted,
                Steps = facts.Steps + site.Steps,
                Missing = facts.Missing + site.Missing,
                Closed = facts.Closed + site.Closed,
                Unwatched = facts.Unwatched + site.Unwatched,
            };
        }

        public PeriodTotal Total(OutageDependence dependence)
        {
            var sum = draws.Distribution(dependence.Covariance(exposures) + exposures.BiasCovariance);
            var error = sum.Counts.Length > 1 ? Math.Sqrt(sum.Variance) : 0;
            return facts with
            {
                Total = Sites == 0 ? null : new Estimate(sum.Mean, error, sum.Quantile(0.05), sum.Quantile(0.95)),
            };
        }
    }
}
