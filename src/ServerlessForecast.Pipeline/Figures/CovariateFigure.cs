using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>Each covariate's effect, and how far ahead the forecast knows it.</summary>
/// <param name="Unused">Those without a curve.</param>
/// <param name="Steps">Those of the forecast; 0 if it does not use the covariates.</param>
/// <param name="Unknown">For each covariate with a curve, at how many of those it is not known.</param>
internal sealed record CovariateFigure(
    IReadOnlyList<CovariateCurve> Curves,
    string[] Unused,
    int Steps,
    Dictionary<string, int> Unknown
)
{
    /// <summary>Null if the series has none.</summary>
    public static CovariateFigure? Of(CountSeries series, IReadOnlyList<CovariateCurve> curves, Fold future)
    {
        var steps = future.UsesCovariates ? future.Forecasts.Count : 0;
        var byUse = series.Covariates.ToLookup(covariate => curves.Any(curve => curve.Name == covariate.Name));
        return series.Covariates.Count == 0
            ? null
            : new(
                curves,
                [.. byUse[false].Select(covariate => covariate.Name)],
                steps,
                byUse[true]
                    .ToDictionary(
                        each => each.Name,
                        each => Enumerable.Range(series.Length, steps).Count(step => each[step] is null)
                    )
            );
    }
}
