using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Which models a run shows, and which it must fit to do so.</summary>
/// <param name="Shown">The models that the user asked for.</param>
internal sealed record ModelLineup(IReadOnlyList<string> Shown, GridInterval Interval, bool HasCovariates)
{
    /// <summary>The model that skill is measured against.</summary>
    public const string Baseline = "seasonal-mean";

    /// <summary>The model that needs other sites' counts.</summary>
    public const string Paired = "binar";

    public const string All = "all";

    private static readonly string[] Study = ["croston", "sba", "acp-2-1", "inar-2", "inma-1"];

    public bool HasAuto => Shown.Contains(ModelChoice.Name);

    /// <summary>What <c>auto</c> mixes.</summary>
    public IReadOnlyList<string> Members =>
        Shown is [ModelChoice.Name]
            ? [.. ModelChoice.DefaultMembers(Interval), .. ForCovariates(HasCovariates)]
            : [.. Shown.Except([ModelChoice.Name])];

    /// <summary>The models that get cells.</summary>
    public IReadOnlyList<string> Fitted => [.. Members.Union([Baseline])];

    public static ModelLineup Of(IReadOnlyList<string>? asked, bool isStudy, GridInterval interval, bool hasCovariates)
    {
        var all = TreeModels
            .Registry.Families.Where(family => interval.HasWeeklySeason || !family.NeedsDays)
            .Select(family => family.Name)
            .Append(ModelChoice.Name);
        return new(
            [
                .. (asked ?? (isStudy ? Study : Usual(interval, hasCovariates)))
                    .SelectMany(name => name == All ? all : [name])
                    .Distinct(),
            ],
            interval,
            hasCovariates
        );
    }

    /// <summary>The baselines, and the families that suit the grid's usual counts, for <c>auto</c> to weigh.</summary>
    private static string[] Usual(GridInterval interval, bool hasCovariates)
    {
        string[] own =
            interval.IsSubDaily ? ["croston", "sba", "acp", "inar", "inma", "stl-ets"]
            : interval == GridInterval.Day ? ["sba", "glm-nb", "stl-ets", "holiday-eg"]
            : interval == GridInterval.Week ? ["sba", "tsb", "ses", "ets", "stl-ets", "structural"]
            : ["sba", "tsb", "imapa", "ets", "structural"];
        return ["snaive", Baseline, .. own, "seasonal-nb", .. ForCovariates(hasCovariates), ModelChoice.Name];
    }

    private static string[] ForCovariates(bool areGiven) => areGiven ? [ModelChoice.Trees] : [];
}
