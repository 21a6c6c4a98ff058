using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>A model that is clearly better than <c>auto</c> at a site.</summary>
/// <param name="Skill">The share by which its RPS is lower.</param>
internal sealed record Rival(string Model, int Horizon, double Skill)
{
    /// <summary>A smaller gain is what <c>auto</c> pays for not knowing the best model beforehand.</summary>
    private const double LeastSkill = 0.1;

    /// <summary>The family-wise error rate: the chance of such a lead for any model, by Bonferroni.</summary>
    private const double Significance = 0.025;

    /// <summary>The best at the longest horizon that was scored; null if none is clearly better.</summary>
    public static Rival? Among(IReadOnlyList<CellResult> cells)
    {
        static Assessment Test(CellResult cell) => cell.Assessments.Single(each => each.Sample == Sample.Test);
        if (cells.LastOrDefault(cell => cell.Model == ModelChoice.Name && Test(cell).Score?.Folds > 1) is not { } auto)
        {
            return null;
        }

        var others = cells.Where(cell => cell.Horizon == auto.Horizon && cell.Model != auto.Model).ToList();
        var errors = StudentT.InvCDF(0, 1, Test(auto).Score!.Folds - 1, 1 - (Significance / Math.Max(1, others.Count)));

        // Folds that overlap repeat their evidence.
        var apart = auto.Folds?.Unpack() is [var first, var second, ..]
            ? second.TrainingLength - first.TrainingLength
            : auto.Horizon;
        errors *= Math.Sqrt(Math.Clamp((double)auto.Horizon / apart, 1, Test(auto).Score!.Folds));
        var rivals =
            from cell in others
            let skill = Core.Evaluation.Skill.Of(Test(cell), Test(auto))
            where skill is { Value: >= LeastSkill } && skill.Value > errors * skill.StandardError
            select new Rival(cell.Model, cell.Horizon, skill.Value);
        return rivals.MaxBy(rival => rival.Skill);
    }

    public string Describe(GridInterval interval) =>
        $"Up to {Wording.Span(interval, Horizon)} ahead, {Model} scored {Wording.Percent(Skill)} better than {ModelChoice.Name}, which is more than chance.";
}
