using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>
/// Sets the members' weights at one cutoff. For a pool they minimise the past RPS, with a ridge penalty towards the
/// prior weights.
/// </summary>
/// <param name="folds">Each member's forecast from it.</param>
internal sealed class Weighing(ChoiceRule rule, CountSeries history, string[] names, Fold[] folds)
{
    /// <summary>A smaller share is noise, and would only make the result harder to read.</summary>
    private const double LeastWeight = 0.02;

    // The cost of a squared distance of 1 from the prior weights, as a share of one fold's best score. The second part
    // is divided by the values in a fold, since few of them tell little.
    private const double Penalty = 0.1;
    private const double PenaltyPerValue = 15;

    // A leader stays one while it keeps this weight, or scores within this factor of the best member.
    private const double LeastLeadingWeight = 0.15;
    private const double MostLeadingScore = 1.1;

    /// <summary>A floor on the best score, which keeps a penalty where one member was perfect.</summary>
    private const double LeastScoreShare = 1e-6;

    /// <summary>
    /// A member that fell back to the mean is not the model that earned its record. If all did, one will do.
    /// </summary>
    private readonly int[] fitted =
    [
        .. Enumerable.Range(0, folds.Length).Where(i => folds[i].FallbackReason is null).DefaultIfEmpty(),
    ];

    /// <param name="past">The folds that had ended by the cutoff, earliest first.</param>
    public Blend Given(PastFold[] past)
    {
        var record = past.Length == 0 ? null : Pooled([.. past.Select(fold => fold.Record.Among(fitted))]);
        var prior = Normalised([.. fitted.Select(i => MemberPriors.Weight(names[i], history))], 0);
        var own = Normalised(
            record is null ? prior
                : rule == ChoiceRule.Best ? record.BestMember()
                : rule == ChoiceRule.InverseError ? record.ByInverseError()
                : record.BestMixture(prior, PenaltyFor(record, past)),
            LeastWeight
        );

        bool MayLead(int i) =>
            record is null
            || own[i] >= LeastLeadingWeight
            || record.Products[i, i] <= MostLeadingScore * record.BestScore;
        var leaders =
            from name in rule == ChoiceRule.Pool ? MemberPriors.Leaders(history) : []
            let i = Array.FindIndex(fitted, member => names[member] == name)
            where i >= 0 && MayLead(i)
            select (int?)fitted[i];
        return new Blend(
            [.. folds.Select((_, member) => own.ElementAtOrDefault(Array.IndexOf(fitted, member)))],
            leaders.FirstOrDefault()
        );
    }

    private static double PenaltyFor(TrackRecord record, PastFold[] past)
    {
        // Overlapping folds repeat their evidence.
        var effectiveFolds = Math.Min(
            past.Length,
            (double)(past[^1].Steps.End - past[0].Steps.Start) / past[^1].Steps.Length
        );
        var score = Math.Max(record.BestScore, LeastScoreShare * record.Products.Trace());
        return (Penalty + (PenaltyPerValue * past.Length / record.Values)) * score / effectiveFolds;
    }

    private static double[] Normalised(double[] weights, double least)
    {
        least = Math.Min(least, weights.Max());
        var kept = weights.Where(weight => weight >= least).Sum();
        return [.. weights.Select(weight => weight >= least ? weight / kept : 0)];
    }

    /// <summary>
    /// For a mixture, a fold that every member missed is scaled down, so that one festival decides nothing.
    /// </summary>
    private TrackRecord Pooled(TrackRecord[] records)
    {
        var mean = records.Average(each => each.BestScore);
        double Scale(TrackRecord each) => rule == ChoiceRule.Pool && mean > 0 ? mean / (each.BestScore + mean) : 1;
        return records.Select(each => each with { Products = Scale(each) * each.Products }).Aggregate((a, b) => a + b);
    }
}
