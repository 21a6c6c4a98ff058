using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>
/// Mixes the members' forecasts at one cutoff after another, and keeps their record. Not safe for use from several
/// threads.
/// </summary>
public sealed class Mixer
{
    private readonly ChoiceRule rule;
    private readonly IReadOnlyList<int> horizons;
    private readonly string[] names;

    internal Mixer(ChoiceRule rule, IReadOnlyList<int> horizons, string[] names)
    {
        (this.rule, this.horizons, this.names) = (rule, horizons, names);
        Past = [.. horizons.Select(_ => new List<PastFold>())];
    }

    /// <summary>For each horizon, the folds so far.</summary>
    private List<PastFold>[] Past { get; init; }

    /// <summary>In the order in which <see cref="Next"/> takes their folds.</summary>
    public IReadOnlyList<string> Members => names;

    /// <summary>Reads what <see cref="ToBytes"/> of the same build wrote.</summary>
    public static Mixer FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new Mixer(
            (ChoiceRule)reader.ReadInt32(),
            reader.ReadArray<int>(),
            reader.ReadEach(each => each.ReadString())
        )
        {
            Past = reader.ReadEach(each => each.ReadEach(PastFold.Read).ToList()),
        };
    }

    /// <summary>A form in which to hand it to another process. It is not for keeping between releases.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((int)rule);
        writer.WriteArray<int>([.. horizons]);
        writer.WriteEach(names, writer.Write);
        writer.WriteEach(Past, folds => writer.WriteEach([.. folds], fold => fold.Write(writer)));
        return bytes.ToArray();
    }

    /// <summary>Mixes one cutoff's forecasts, and adds them to the record.</summary>
    /// <param name="series">The counts that the folds are scored against, as far as they go.</param>
    /// <param name="folds">Each member's, from a cutoff after the last.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is not one for each member.</exception>
    public ChosenFold Next(CountSeries series, Fold[] folds)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(folds.Length, names.Length);
        var (history, steps) = (series.Take(folds[0].TrainingLength), folds[0].Forecasts.Count);
        var weighing = new Weighing(rule, history, names, folds);
        var isAdjusted = PriorAdjustment.OfOpenTimes(history).Matters(history, steps);
        var (forecasts, shares) = (new List<CountDistribution>(), new List<MemberWeight>());
        TrackRecord? record = null;
        foreach (var (horizon, earlier) in horizons.Zip(Past))
        {
            var blend = weighing.Given([
                .. earlier.Where(fold => fold.Steps.End <= history.Length && fold.Record.Values > 0),
            ]);
            var leads = new Stretch(forecasts.Count, Math.Min(horizon, steps));
            var parts = leads.Steps().Select(i => Array.ConvertAll(folds, fold => fold.Forecasts[i])).ToList();
            var weights = parts.Zip(isAdjusted[leads.Start..], blend.At).ToList();
            forecasts.AddRange(parts.Zip(weights, Mix));
            shares.AddRange(Averages(horizon, weights.Count > 0 ? weights : [blend.Weights]));

            var added = Score(series, history.Length + leads.Start, parts);
            record = record is null ? added : record + added;
            earlier.Add(new PastFold(new Stretch(history.Length, history.Length + leads.End), record));
        }

        Fold[] used = [.. folds.Where((_, i) => shares.Exists(share => share.Member == names[i]))];
        var (fallback, usesCovariates) = (used[0].FallbackReason, used.Any(fold => fold.UsesCovariates));
        return new ChosenFold(new Fold(history.Length, forecasts, fallback, usesCovariates), shares);
    }

    private static CountDistribution Mix(CountDistribution[] parts, double[] weights) =>
        CountDistribution.Mixture([.. parts.Zip(weights).Where(each => each.Second > 0)]);

    private IEnumerable<MemberWeight> Averages(int horizon, List<double[]> weights) =>
        names
            .Select((name, i) => new MemberWeight(horizon, name, weights.Average(step => step[i])))
            .Where(share => share.Weight > 0);

    /// <param name="parts">The members' forecasts of each step from the first.</param>
    private TrackRecord Score(CountSeries series, int first, List<CountDistribution[]> parts) =>
        TrackRecord.Of(
            names.Length,
            from part in parts.Index()
            let step = first + part.Index
            where step < series.Length && series.Actual(step) is not null
            select (series[step]!.Value, part.Item)
        );
}
