using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Which models a run shows, and which it must fit to do so.</summary>
/// <param name="Asked">Null for the defaults.</param>
/// <param name="IsNewSite">
/// Whether it has under two weeks of counts, so that <c>clusters</c> joins the defaults.
/// </param>
internal sealed record ModelLineup(
    IReadOnlyList<string>? Asked,
    bool IsStudy,
    GridInterval Interval,
    bool HasCovariates,
    bool IsNewSite
)
{
    /// <summary>The model that skill is measured against.</summary>
    public const string Benchmark = "seasonal-mean";

    public const string All = "all";

    private static readonly string[] Study = ["croston", "sba", "acp-2-1", "inar-2", "inma-1"];

    /// <summary>The models that get rows.</summary>
    public IReadOnlyList<string> Shown =>
        [.. (Asked ?? (IsStudy ? Study : Usual())).SelectMany(name => name == All ? Every() : [name]).Distinct()];

    public bool HasAuto => Shown.Contains(ModelChoice.Name);

    /// <summary>What <c>auto</c> mixes.</summary>
    public IReadOnlyList<string> Members =>
        Shown is [ModelChoice.Name]
            ? [.. ModelChoice.DefaultMembers(Interval), .. Extras()]
            : [.. Shown.Except([ModelChoice.Name])];

    /// <summary>The models that get cells.</summary>
    public IReadOnlyList<string> Fitted => [.. Members.Union([Benchmark])];

    /// <summary>Those of <see cref="Fitted"/> that need other sites, with what they want of them.</summary>
    public IEnumerable<(string Model, PartnerUse Use)> Partnered =>
        Fitted
            .Select(model => (model, Use: TreeModels.Registry.FamilyOf(model).Partners))
            .Where(each => each.Use != PartnerUse.None);

    private IEnumerable<string> Every() =>
        TreeModels
            .Registry.Families.Where(family => Interval.HasWeeklySeason || !family.NeedsDays)
            .Select(family => family.Name)
            .Append(ModelChoice.Name);

    /// <summary>The baselines, and the families that suit the grid's usual counts, for <c>auto</c> to weigh.</summary>
    private string[] Usual()
    {
        string[] own =
            Interval.IsSubDaily ? ["croston", "sba", "acp", "inar", "inma", "stl-ets"]
            : Interval == GridInterval.Day ? ["sba", "glm-nb", "stl-ets", "holiday-eg"]
            : Interval == GridInterval.Week ? ["sba", "tsb", "ses", "ets", "stl-ets", "structural"]
            : ["sba", "tsb", "imapa", "ets", "structural"];
        return ["snaive", Benchmark, .. own, "seasonal-nb", .. Extras(), ModelChoice.Name];
    }

    private IEnumerable<string> Extras() =>
        new[] { HasCovariates ? ModelChoice.Trees : null, IsNewSite ? ModelChoice.Clusters : null }.OfType<string>();
}
