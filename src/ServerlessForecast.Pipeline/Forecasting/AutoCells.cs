using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>The cells of <c>auto</c>, made from those of its members. Nothing is refitted.</summary>
/// <param name="Mixer">Has the record of the longest horizon's folds; null if every member failed.</param>
internal sealed record AutoCells(IReadOnlyList<CellResult> Cells, Mixer? Mixer)
{
    /// <param name="cells">Every cell of every member. A member with a failed cell is left out.</param>
    public static AutoCells Of(ModelChoice choice, CountSeries series, Scheme scheme, IEnumerable<CellResult> cells)
    {
        var members = cells
            .GroupBy(cell => cell.Model)
            .Where(member => !member.Any(cell => cell.IsFailed))
            .ToDictionary(member => member.Key);
        if (members.Count == 0)
        {
            return new(
                [
                    .. scheme.Horizons.Select(horizon =>
                        CellResult.Failed(ModelChoice.Name, horizon, scheme, "Every member failed.")
                    ),
                ],
                null
            );
        }

        // Rolling horizons share one set of folds. Each hold-out has its own.
        IEnumerable<IReadOnlyList<int>> groups = scheme.IsHoldOut
            ? scheme.Horizons.Select(horizon => new[] { horizon })
            : [scheme.Horizons];
        var (results, mixer) = (new List<CellResult>(), (Mixer?)null);
        foreach (var horizons in groups)
        {
            mixer = choice.MixerOf(horizons, members.Keys);
            Fold[][] theirs =
            [
                .. mixer.Members.Select(name =>
                    members[name]
                        .Where(cell => horizons.Contains(cell.Horizon))
                        .SelectMany(cell => cell.Folds?.Unpack() ?? [])
                        .ToArray()
                ),
            ];
            Fold[] folds =
            [
                .. theirs[0].Select((_, k) => mixer.Next(series, Array.ConvertAll(theirs, member => member[k])).Fold),
            ];
            results.AddRange(
                horizons.Select(horizon => new CellResult(
                    ModelChoice.Name,
                    horizon,
                    CrossValidation.AssessForecasts(series, scheme, horizon, folds)
                )
                {
                    Folds = CellResult.KeepsFolds(scheme, series, horizon) ? PackedFolds.Of(folds) : null,
                })
            );
        }

        return new AutoCells(results, mixer);
    }
}
