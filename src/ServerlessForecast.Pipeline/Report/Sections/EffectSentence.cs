using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>A covariate's curve in plain words.</summary>
internal static class EffectSentence
{
    /// <summary>A smaller change is not worth a sentence.</summary>
    private const double LeastChange = 0.05;

    /// <summary>
    /// A dozen points are looked at, so a clear one lies this many half-widths of its interval from 1.
    /// </summary>
    private const double HalfWidths = 1.6;

    // Of the largest change on one side: the share below which little has changed, and above which nearly all has.
    // Just before a threshold a spline overshoots the other way, so twice as much passes for little there.
    private const double Little = 0.15;
    private const double NearlyAll = 0.85;

    public static string Of(CovariateCurve curve)
    {
        string[] clauses =
        [
            .. Side([.. curve.Points.Where(point => point.Value < curve.Usual).Reverse()], "down").Reverse(),
            .. Side([.. curve.Points.Where(point => point.Value > curve.Usual)], "up"),
        ];
        return clauses.Length == 0
            ? "No clear effect."
            : $"Against the usual {Number(curve.Usual)}, counts {string.Join("; they ", clauses)}.";
    }

    /// <summary>The largest rise and the largest fall on one side, the nearer first.</summary>
    /// <param name="points">Outwards from the usual value.</param>
    private static IEnumerable<string> Side(CurvePoint[] points, string way) =>
        points
            .Where(IsClear)
            .GroupBy(point => point.Factor > 1)
            .Where(alike => alike.Max(Size) > 2 * Little * points.Where(IsClear).Max(Size))
            .Select(alike => Clause(points, alike.Max(Size) * (alike.Key ? 1 : -1), way));

    private static string Clause(CurvePoint[] points, double largest, string way)
    {
        double Share(CurvePoint point) => (point.Factor - 1) / largest;
        var rest = points[Array.FindIndex(points, point => IsClear(point) && Share(point) >= NearlyAll)..];
        var flat = points.TakeWhile(point => Share(point) is < Little and > -2 * Little).ToList();
        var stays = rest.Length > 1 && Array.TrueForAll(rest, point => Share(point) >= NearlyAll - Little);
        var change = (stays ? rest.Average(point => point.Factor) : rest[0].Factor) - 1;
        var start = flat.Count > 1 ? $"change little {way} to {Number(flat[^1].Value)}, and " : null;
        return $"{start}are about {Wording.Percent(Math.Abs(change))} {(change < 0 ? "lower" : "higher")} "
            + (stays ? $"from {Number(rest[0].Value)} {way}" : $"at {Number(rest[0].Value)}");
    }

    private static double Size(CurvePoint point) => Math.Abs(point.Factor - 1);

    private static bool IsClear(CurvePoint point) =>
        Size(point) >= LeastChange
        && Math.Abs(Math.Log(point.Factor)) > HalfWidths * Math.Log(point.Q95 / point.Factor);

    private static string Number(double value) => Wording.Format(value, Math.Abs(value) >= 100 ? "N0" : "G3");
}
