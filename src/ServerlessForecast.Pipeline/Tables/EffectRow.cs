using ServerlessForecast.Core.Models.Covariates;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record EffectRow(string Site, string Covariate, CurvePoint Point, bool IsUsual)
{
    public static Table<EffectRow> Table { get; } =
        new Table<EffectRow>("covariate_effects")
            .Text("site", row => row.Site)
            .Text("covariate", row => row.Covariate)
            .Number("value", row => row.Point.Value)
            .Truth("is_usual", row => row.IsUsual)
            .Number("factor", row => row.Point.Factor)
            .Number("q05", row => row.Point.Q05)
            .Number("q95", row => row.Point.Q95);

    public static IEnumerable<EffectRow> Of(string site, CovariateCurve curve) =>
        curve.Points.Select(point => new EffectRow(site, curve.Name, point, point.Value == curve.Usual));
}
