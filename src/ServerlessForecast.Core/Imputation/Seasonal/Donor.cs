using NodaTime;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>
/// A site's observed and expected counts at each step, for filling the outages of other sites. Immutable.
/// </summary>
public sealed class Donor
{
    /// <summary>An event may be the region's or this site's own, so others are told of no more than this.</summary>
    private const double MostEventFactor = 2.5;

    /// <summary>
    /// How much more often a donor may be out in a site's outages than at its other times. A judgement.
    /// </summary>
    private const double MostExcessAbsence = 0.5;

    private readonly GridInterval interval;
    private readonly Instant start;

    /// <summary>Its counts against its usual shape; zero where it has none.</summary>
    private readonly Tally[] tallies;

    private Donor(GridInterval interval, Instant start, Tally[] tallies, DonorSignature signature) =>
        (this.interval, this.start, this.tallies, Signature) = (interval, start, tallies, signature);

    /// <summary>The little of it that <see cref="DonorMatching"/> needs.</summary>
    public DonorSignature Signature { get; }

    /// <summary>What a site has to offer others, or null if it has too few counts.</summary>
    /// <param name="flags">
    /// Its flags, if they are at hand. A broken counter must not tell others that nobody came.
    /// </param>
    public static Donor? Of(CountSeries series, IEnumerable<Flag>? flags = null)
    {
        var sound = Disaggregation
            .OpenCounts(series)
            .Without(
                from flag in flags ?? Screening.Of(series)
                where flag.Kind is FlagKind.DeadCounter or FlagKind.StuckValue
                select flag.Stretch
            );
        if (UnsuitableHistoryException.WhyNoDynamics(sound) is not null)
        {
            return null;
        }

        var decomposition = new SeasonalDecomposition(sound);
        var tallies = decomposition.Tallies(decomposition.Shape);
        foreach (var (d, day) in decomposition.Days.Index())
        {
            var factor = Math.Min(MostEventFactor, decomposition.Events.FactorOn(d));
            foreach (ref var tally in tallies.AsSpan(day.Start, day.Length))
            {
                tally = tally with { Counted = factor * tally.Counted };
            }
        }

        return new Donor(
            series.Grid.Interval,
            series.Grid.InstantAt(0),
            tallies,
            DonorSignature.Of(decomposition, tallies)
        );
    }

    /// <summary>Reads what <see cref="ToBytes"/> of the same release wrote.</summary>
    public static Donor FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new Donor(
            GridInterval.Parse(reader.ReadString()),
            Instant.FromUnixTimeTicks(reader.ReadInt64()),
            reader.ReadArray<Tally>(),
            new DonorSignature(reader.ReadInt32(), reader.ReadArray<float>())
        );
    }

    /// <summary>A form in which to hand it to another process. It is not for keeping between releases.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(interval.ToString());
        writer.Write(start.ToUnixTimeTicks());
        writer.WriteArray<Tally>(tallies);
        writer.Write(Signature.FirstDay);
        writer.WriteArray(Signature.Days.Span);
        return bytes.ToArray();
    }

    /// <summary>
    /// Its tallies by the steps of another series, or null if it is on another grid or of no use there.
    /// </summary>
    internal Tally[]? For(CountSeries series)
    {
        if (AlignedWith(series) is not { } aligned)
        {
            return null;
        }

        double? Absence(StepState state)
        {
            var (states, steps, absent) = (series.Schedule.States, 0, 0.0);
            for (var t = 0; t < states.Length; t++)
            {
                steps += states[t] == state ? 1 : 0;
                absent += states[t] == state && aligned[t].Expected == 0 ? 1 : 0;
            }

            return steps == 0 ? null : absent / steps;
        }

        // One that is out when the series is, as the other direction of a camera would be, explains the counts well
        // and the gaps not at all. It would make them look more certain than they are.
        return Absence(StepState.Outage) - Absence(StepState.Counted) > MostExcessAbsence ? null : aligned;
    }

    /// <summary>Its tallies by the steps of a series, or null if that is on another grid.</summary>
    internal Tally[]? AlignedWith(CountSeries series)
    {
        if (series.Grid.Interval != interval || series.Grid.StepAt(start) is not { } first)
        {
            return null;
        }

        var aligned = new Tally[series.Length];
        for (var t = Math.Max(0, first); t < aligned.Length && t - first < tallies.Length; t++)
        {
            aligned[t] = tallies[t - first];
        }

        return aligned;
    }
}
