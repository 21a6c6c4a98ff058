using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>All that <see cref="GroupTotals"/> needs of one site. Immutable.</summary>
public sealed class SiteTotals
{
    private SiteTotals(string seed, PeriodPart[] periods, ChangePart[] changes, PlaceboErrors[] outages) =>
        (Seed, Periods, Changes, Outages) = (seed, periods, changes, outages);

    internal string Seed { get; }

    internal PeriodPart[] Periods { get; }

    internal ChangePart[] Changes { get; }

    internal PlaceboErrors[] Outages { get; }

    /// <summary>
    /// Takes the totals of a filled series, with their draws and the errors that its fills are prone to.
    /// </summary>
    /// <param name="own">The site as a <see cref="Donor"/>, if that is at hand. It only saves time.</param>
    public static SiteTotals Of(FilledSeries filled, Donor? own = null)
    {
        var (series, days) = (filled.Series, FilledDay.Of(filled));
        var uncertain = Array.FindAll(days, day => day.IsUncertain);
        TotalPart Part(Stretch steps, TotalDraws draws) => TotalPart.Of(uncertain, steps, draws, series.Unit);

        // A year with no total is left out with its months and days, so that those still add up to it.
        var unfilled = filled.Sums.Where(each => each is { Period.Kind: PeriodKind.Year, Sum.Total: null }).ToList();
        PeriodPart Period(PeriodTotal total, StretchTotal sum) =>
            unfilled.Exists(year => year.Sum.Steps.Intersect(sum.Steps).Length > 0)
                ? new(total with { IsComplete = false }, null)
                : new(total, total.Total is { } known ? Part(sum.Steps, new(known.Mean, sum.Draws)) : null);
        var tallies = uncertain.Length == 0 ? null : (own ?? Donor.Of(series))?.AlignedWith(series);
        return new SiteTotals(
            filled.Options.Seed,
            [.. filled.Totals.Zip(filled.Sums.TakeLast(filled.Totals.Count), (total, each) => Period(total, each.Sum))],
            [
                .. from each in filled.Comparisons
                let years = each.Value
                select new ChangePart(
                    each.Key,
                    years.Dates(series.Grid),
                    years.Steps.IsWhole,
                    Part(years.Steps.Current, years.Current),
                    Part(years.Steps.Previous, years.Previous)
                ),
            ],
            [.. tallies is null ? [] : PlaceboErrors.Of(filled, days, tallies)]
        );
    }

    /// <summary>Reads what <see cref="ToBytes"/> of the same release wrote.</summary>
    public static SiteTotals FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new SiteTotals(
            reader.ReadString(),
            reader.ReadEach(PeriodPart.Read),
            reader.ReadEach(ChangePart.Read),
            reader.ReadEach(PlaceboErrors.Read)
        );
    }

    /// <summary>A form in which to hand it to another process. It is not for keeping between releases.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Seed);
        writer.WriteEach(Periods, period => period.Write(writer));
        writer.WriteEach(Changes, change => change.Write(writer));
        writer.WriteEach(Outages, outage => outage.Write(writer));
        return bytes.ToArray();
    }
}
