using System.Globalization;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>One model's forecast from all of a site's counts, with its estimates.</summary>
internal sealed record ModelForecast(string Model, Fold Future, IReadOnlyList<Parameter> Parameters)
{
    public Likelihood? Likelihood { get; private init; }

    public IReadOnlyList<DayComponents> Components { get; private init; } = [];

    /// <inheritdoc cref="FittedModel.Caveat"/>
    public string? Caveat { get; private init; }

    /// <summary>For <c>auto</c>, the members' weights in words.</summary>
    public string? Note { get; private init; }

    /// <summary>For <c>auto</c>, the member with the most weight.</summary>
    public string? Favourite { get; private init; }

    /// <summary>The fault for which <c>mean</c> stands in, if there was one.</summary>
    public string? Fault { get; private init; }

    /// <param name="series">Has an observed count.</param>
    public static ModelForecast Of(string name, IForecastModel model, CountSeries series, int steps)
    {
        try
        {
            var fit = GuardedFit.Of(model, series);
            return new ModelForecast(name, fit.Forecast(steps), fit.Model.Parameters)
            {
                Likelihood = fit.Model.Likelihood,
                Caveat = fit.Model.Caveat,
                Components = fit.Model.Components(steps),
            };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            var future = GuardedFit.Of(ModelCatalog.Create("mean"), series).Forecast(steps);
            return new ModelForecast(name, future with { FallbackReason = "the model failed" }, [])
            {
                Fault = Faults.Describe(fault),
            };
        }
    }

    /// <summary>That of <c>auto</c>.</summary>
    public static ModelForecast Of(ChosenFold chosen, IReadOnlyDictionary<string, ModelForecast> members) =>
        new(
            ModelChoice.Name,
            chosen.Fold,
            [.. chosen.Weights.Select(each => new Parameter($"weight_{each.Horizon}_{each.Member}", each.Weight))]
        )
        {
            Caveat = Notes.Join([.. chosen.Weights.Select(each => members[each.Member].Caveat).Distinct()]),
            Note = Describe(chosen.Weights),
            Favourite = chosen
                .Weights.AggregateBy(each => each.Member, 0.0, (sum, each) => sum + each.Weight)
                .MaxBy(member => member.Value)
                .Key,
        };

    /// <summary>Such as "To step 24: acp 70%, mean 30%. To step 168: mean 100%."</summary>
    private static string Describe(IEnumerable<MemberWeight> weights)
    {
        static string Share(MemberWeight each) =>
            string.Create(CultureInfo.InvariantCulture, $"{each.Member} {each.Weight:0%}");
        var mixes = weights
            .Where(each => each.Weight >= 0.005)
            .GroupBy(
                each => each.Horizon,
                (horizon, shares) =>
                    (
                        Horizon: horizon,
                        Text: string.Join(", ", shares.OrderByDescending(each => each.Weight).Select(Share))
                    )
            )
            .ToList();
        return string.Join(
            ' ',
            mixes
                .Where((mix, i) => mix.Text != mixes.ElementAtOrDefault(i + 1).Text)
                .Select(mix => $"To step {mix.Horizon}: {mix.Text}.")
        );
    }
}
