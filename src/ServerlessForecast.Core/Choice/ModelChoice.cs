using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>The share of one member in the forecasts up to one horizon, from the horizon before it.</summary>
internal sealed record MemberWeight(int Horizon, string Member, double Weight);

internal sealed record ChosenFold(Fold Fold, IReadOnlyList<MemberWeight> Weights);

/// <summary>
/// The model <c>auto</c>: a mixture of other models' forecasts. Its weights at a cutoff come only from folds that had
/// ended by then, so its score is as honest as its members'.
/// </summary>
internal sealed class ModelChoice
{
    public const string Name = "auto";

    public const string Advice = "Mixes the other models by how they did in earlier folds. The forecast to use.";

    /// <summary>A smaller share is noise, and would only make the result harder to read.</summary>
    private const double LeastWeight = 0.02;

    /// <summary>Whom to follow before there is evidence: the first of these that is a member.</summary>
    private static readonly string[] Favourites = ["seasonal-nb", "glm-nb", "seasonal-mean"];

    private readonly ChoiceRule rule;

    /// <exception cref="FormatException">An option is not valid.</exception>
    public ModelChoice(IReadOnlyDictionary<string, string>? options = null) =>
        rule = ModelOptions.Read(Name, options, reader => reader.Choice("rule", ChoiceRule.Pool));

    /// <summary>The members to use when the user names none.</summary>
    public static IReadOnlyList<string> DefaultMembers { get; } = ["seasonal-nb", "seasonal-mean"];

    /// <param name="horizons">Ascending. Each sets the weights for the steps after the one before it.</param>
    /// <param name="members">Each member's folds, at the same cutoffs and earliest first.</param>
    public IReadOnlyList<ChosenFold> Combine(
        CountSeries series,
        IReadOnlyList<int> horizons,
        IReadOnlyList<(string Name, IReadOnlyList<Fold> Folds)> members
    )
    {
        members = [.. members.OrderBy(member => (uint)Array.IndexOf(Favourites, member.Name))];
        var (chosen, past) = (new List<ChosenFold>(), new List<(int TrainingLength, TrackRecord[] ByHorizon)>());
        for (var k = 0; k < members[0].Folds.Count; k++)
        {
            Fold[] folds = [.. members.Select(member => member.Folds[k])];
            var (length, steps) = (folds[0].TrainingLength, folds[0].Forecasts.Count);
            var (forecasts, shares, records) = (
                new List<CountDistribution>(),
                new List<MemberWeight>(),
                new List<TrackRecord>()
            );
            var used = new HashSet<Fold>();
            foreach (var (h, horizon) in horizons.Index())
            {
                var ended = past.Where(fold =>
                    fold.TrainingLength + Math.Min(horizon, members[0].Folds[0].Forecasts.Count) <= length
                );
                var weights = Weights(
                    members.Count,
                    [.. ended.Select(fold => fold.ByHorizon[h]).Where(record => record.Values > 0)]
                );
                int[] parts = [.. Enumerable.Range(0, folds.Length).Where(i => weights[i] > 0)];
                int[] span = [.. Enumerable.Range(forecasts.Count, Math.Min(horizon, steps) - forecasts.Count)];
                forecasts.AddRange(
                    span.Select(step =>
                        CountDistribution.Mixture([.. parts.Select(i => (folds[i].Forecasts[step], weights[i]))])
                    )
                );
                shares.AddRange(parts.Select(i => new MemberWeight(horizon, members[i].Name, weights[i])));
                used.UnionWith(parts.Select(i => folds[i]));

                var record = TrackRecord.Of(
                    folds.Length,
                    span.Where(step => length + step < series.Length && series.Actual(length + step) is not null)
                        .Select(step =>
                            (series[length + step]!.Value, Array.ConvertAll(folds, fold => fold.Forecasts[step]))
                        )
                );
                records.Add(h == 0 ? record : records[^1] + record);
            }

            past.Add((length, [.. records]));
            var fallback = used.All(fold => fold.FallbackReason is not null) ? used.First().FallbackReason : null;
            chosen.Add(
                new ChosenFold(new Fold(length, forecasts, fallback, used.Any(fold => fold.UsesCovariates)), shares)
            );
        }

        return chosen;
    }

    /// <summary>
    /// Moves from the favourite towards a mixture only as far as the folds agree that it helps. The factor is James
    /// and Stein's, 1 − p / t², for the p weights that were fitted and the t statistic of the score's slope.
    /// </summary>
    private static double[] Shrunk(double[] mixture, TrackRecord[] folds)
    {
        double[] slopes =
        [
            .. folds.Select(fold => fold.Products[0, 0] - (fold.Products.Row(0) * Vector<double>.Build.Dense(mixture))),
        ];
        var (mean, fitted) = (slopes.Average(), mixture.Count(weight => weight > 0));
        var trust =
            folds.Length < 2 || mean <= 0
                ? 0
                : Math.Max(0, 1 - (fitted * slopes.Variance() / folds.Length / (mean * mean)))
                    * (folds.Length - 1)
                    / folds.Length;
        return [.. mixture.Select((weight, i) => (trust * weight) + (i == 0 ? 1 - trust : 0))];
    }

    private double[] Weights(int members, TrackRecord[] folds)
    {
        if (folds.Length == 0)
        {
            return [1, .. new double[members - 1]];
        }

        var record = folds.Aggregate((a, b) => a + b);
        double[] weights = rule switch
        {
            ChoiceRule.Best => record.BestMember(),
            ChoiceRule.InverseError => record.ByInverseError(),
            _ => Shrunk(record.BestMixture(), folds),
        };
        var kept = weights.Where(weight => weight >= LeastWeight).Sum();
        return [.. weights.Select(weight => weight >= LeastWeight ? weight / kept : 0)];
    }
}
