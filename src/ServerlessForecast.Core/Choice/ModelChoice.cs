using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>
/// The model <c>auto</c>: a mixture of other models' forecasts. Its weights at a cutoff come only from folds that had
/// ended by then, so its score is as honest as its members'. The order of the members changes nothing.
/// </summary>
public sealed class ModelChoice
{
    /// <summary>Its name among the models.</summary>
    public const string Name = "auto";

    private readonly ChoiceRule rule;

    /// <summary>Creates the choice.</summary>
    /// <param name="options">Its options, as for <see cref="ModelCatalog.Create"/>.</param>
    /// <exception cref="FormatException">An option is not valid.</exception>
    public ModelChoice(IReadOnlyDictionary<string, string>? options = null) =>
        rule = ModelOptions.Read(Name, options, reader => reader.Choice("rule", ChoiceRule.Pool));

    /// <summary>A line on what it is and when to use it.</summary>
    public static string Advice => "Mixes the other models by how they did in earlier folds. The forecast to use.";

    /// <summary>The few models that it needs on a grid, for when no others are wanted.</summary>
    public static IReadOnlyList<string> DefaultMembers(GridInterval interval) =>
        interval.IsSubDaily ? ["seasonal-nb", "seasonal-mean", "stl-ets"]
        : interval.HasWeeklySeason ? ["seasonal-nb", "seasonal-mean", "stl-ets", "glm-nb", "holiday-eg"]
        : ["seasonal-nb", "seasonal-mean", "structural", "ets"];

    /// <summary>
    /// Cross-validates some models, and forecasts the scheme's longest horizon from the whole series.
    /// </summary>
    /// <param name="series">It must have an observed count.</param>
    /// <param name="scheme">Its rolling folds give the evidence.</param>
    /// <param name="members">
    /// Models of the <see cref="ModelCatalog"/>; the <see cref="DefaultMembers"/> if null.
    /// </param>
    /// <exception cref="FormatException">A member is no model.</exception>
    public ChosenFold Forecast(CountSeries series, Scheme scheme, IEnumerable<string>? members = null)
    {
        int[] horizons = [.. scheme.Horizons.Distinct().Order()];
        var scored = horizons.LastOrDefault(horizon => scheme.TrainingLengths(series, horizon).Count > 0, horizons[0]);
        (string, IReadOnlyList<Fold>) Run(string name)
        {
            var model = ModelCatalog.Create(name);
            var folds = new CrossValidation(model, series, scheme).Run(scored).Folds;
            return (name, [.. folds, GuardedFit.Of(model, series).Forecast(horizons[^1])]);
        }

        return Combine(series, horizons, [.. (members ?? DefaultMembers(series.Grid.Interval)).Distinct().Select(Run)])[
            ^1
        ];
    }

    /// <summary>Mixes forecasts that were already made, at each of their cutoffs. Nothing is refitted.</summary>
    /// <param name="series">The counts that the earlier folds are scored against.</param>
    /// <param name="horizons">Ascending. Each sets the weights for the steps after the one before it.</param>
    /// <param name="members">Each member's folds, at the same cutoffs and earliest first.</param>
    /// <exception cref="ArgumentException">There is no member, or their folds differ in cutoff or length.</exception>
    public IReadOnlyList<ChosenFold> Combine(
        CountSeries series,
        IReadOnlyList<int> horizons,
        IReadOnlyList<(string Name, IReadOnlyList<Fold> Folds)> members
    )
    {
        static IEnumerable<(int, int)> Shape(IEnumerable<Fold> folds) =>
            folds.Select(fold => (fold.TrainingLength, fold.Forecasts.Count));
        if (members.Count == 0 || members.Any(member => !Shape(member.Folds).SequenceEqual(Shape(members[0].Folds))))
        {
            throw new ArgumentException(
                "Give one or more members, with folds of the same cutoffs and lengths.",
                nameof(members)
            );
        }

        members = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        string[] names = [.. members.Select(member => member.Name)];
        var (chosen, past) = (new List<ChosenFold>(), horizons.Select(_ => new List<PastFold>()).ToArray());
        for (var k = 0; k < members[0].Folds.Count; k++)
        {
            Fold[] folds = [.. members.Select(member => member.Folds[k])];
            var (length, steps) = (folds[0].TrainingLength, folds[0].Forecasts.Count);
            var (forecasts, shares) = (new List<CountDistribution>(), new List<MemberWeight>());
            var history = series.Take(length);
            var weighing = new Weighing(rule, history, names, folds);
            var isAdjusted = PriorAdjustment.OfOpenTimes(history).Matters(history, steps);
            TrackRecord? record = null;
            foreach (var (h, horizon) in horizons.Index())
            {
                var blend = weighing.Given([
                    .. past[h].Where(fold => fold.Steps.End <= length && fold.Record.Values > 0),
                ]);
                var start = forecasts.Count;
                var parts = Enumerable
                    .Range(start, Math.Min(horizon, steps) - start)
                    .Select(step => Array.ConvertAll(folds, fold => fold.Forecasts[step]))
                    .ToList();
                var weights = parts.Select((step, i) => blend.At(step, isAdjusted[start + i])).ToList();
                forecasts.AddRange(parts.Zip(weights, Mix));
                shares.AddRange(
                    names
                        .Select(
                            (name, i) =>
                                new MemberWeight(
                                    horizon,
                                    name,
                                    weights.DefaultIfEmpty(blend.Weights).Average(step => step[i])
                                )
                        )
                        .Where(share => share.Weight > 0)
                );

                var added = TrackRecord.Of(
                    folds.Length,
                    from part in parts.Index()
                    let step = length + start + part.Index
                    where step < series.Length && series.Actual(step) is not null
                    select (series[step]!.Value, part.Item)
                );
                record = record is null ? added : record + added;
                past[h].Add(new PastFold(new Stretch(length, length + forecasts.Count), record));
            }

            Fold[] used = [.. folds.Where((_, i) => shares.Exists(share => share.Member == names[i]))];
            chosen.Add(
                new ChosenFold(
                    new Fold(length, forecasts, used[0].FallbackReason, used.Any(fold => fold.UsesCovariates)),
                    shares
                )
            );
        }

        return chosen;
    }

    private static CountDistribution Mix(CountDistribution[] parts, double[] weights) =>
        CountDistribution.Mixture([.. parts.Zip(weights).Where(each => each.Second > 0)]);
}
