using System.Globalization;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Makes the cells of <c>auto</c> from those of its members. Nothing is refitted.</summary>
internal static class AutoCells
{
    /// <param name="cells">Every cell of every member. A member with a failed cell is left out.</param>
    public static IEnumerable<CellResult> Of(
        ModelChoice choice,
        CountSeries series,
        Scheme scheme,
        IEnumerable<CellResult> cells
    )
    {
        var members = cells.GroupBy(cell => cell.Model).Where(member => !member.Any(cell => cell.IsFailed)).ToList();
        if (members.Count == 0)
        {
            return scheme.Horizons.Select(horizon =>
                CellResult.Failed(ModelChoice.Name, horizon, scheme, "Every member failed.")
            );
        }

        // Rolling horizons share one set of folds. Each hold-out has its own.
        IEnumerable<IReadOnlyList<int>> groups = scheme.IsHoldOut
            ? scheme.Horizons.Select(horizon => new[] { horizon })
            : [scheme.Horizons];
        return groups.SelectMany(horizons =>
        {
            IReadOnlyList<Fold> FoldsOf(IEnumerable<CellResult> member) =>
                [
                    .. member
                        .Where(cell => horizons.Contains(cell.Horizon))
                        .SelectMany(cell => new[] { cell.Folds, cell.Future })
                        .SelectMany(packed => packed?.Unpack() ?? []),
                ];
            var chosen = choice.Combine(series, horizons, [.. members.Select(member => (member.Key, FoldsOf(member)))]);
            Fold[] folds = [.. chosen.Select(each => each.Fold).Where(fold => fold.TrainingLength < series.Length)];
            return horizons.Select(horizon =>
            {
                var cell = new CellResult(
                    ModelChoice.Name,
                    horizon,
                    CrossValidation.AssessForecasts(series, scheme, horizon, folds)
                )
                {
                    Folds = CellResult.KeepsFolds(scheme, series, horizon) ? PackedFolds.Of(folds) : null,
                };
                return horizon == scheme.Horizons[^1] && chosen.Count > folds.Length
                    ? WithFuture(cell, chosen[^1])
                    : cell;
            });
        });
    }

    private static CellResult WithFuture(CellResult cell, ChosenFold future) =>
        cell with
        {
            Future = PackedFolds.Of([future.Fold]),
            Parameters =
            [
                .. future.Weights.Select(each => new Parameter($"weight_{each.Horizon}_{each.Member}", each.Weight)),
            ],
            Note = Describe(future.Weights),
            Favourite = future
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
