using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;

namespace ServerlessForecast.Core.Tests.Choice;

public class ModelChoiceTests
{
    private const int Steps = 48;

    private static readonly double[] Counts = Simulated.From(1, 1300, _ => 5);

    [Fact]
    public void WithNoEarlierFold_ItFollowsTheFavourite() =>
        Assert.Equal(
            [new MemberWeight(Steps, "seasonal-nb", 1)],
            Combine("pool", Member("acp", _ => 5), Member("seasonal-nb", _ => 9))[0].Weights
        );

    [Fact]
    public void WithNoEarlierFold_ItCombinesTheFewThatItTrusts() =>
        Assert.Equal(
            [new(Steps, "glm-nb", 0.25), new MemberWeight(Steps, "seasonal-nb", 0.75)],
            Combine("pool", Member("seasonal-nb", _ => 5), Member("acp", _ => 5), Member("glm-nb", _ => 5))[0].Weights,
            (a, b) => a.Member == b.Member && Math.Abs(a.Weight - b.Weight) < 1e-9
        );

    [Theory]
    [InlineData("pool")]
    [InlineData("best")]
    public void AFavouriteThatFellBackToTheMean_IsNotFollowed(string rule)
    {
        var (name, folds) = Member("seasonal-nb", _ => 5);
        Fold[] fallen = [.. folds.Select(fold => fold with { FallbackReason = "too few counts" })];

        var chosen = Combine(rule, (name, fallen), Member("snaive", _ => 7));

        Assert.All(chosen, each => Assert.Equal((7, null), (each.Fold.Forecasts[0].Mean, each.Fold.FallbackReason)));
    }

    [Fact]
    public void WhereEveryMemberFellBack_ItSaysSo()
    {
        var (name, folds) = Member("seasonal-nb", _ => 5);

        var chosen = Combine("pool", (name, [folds[0] with { FallbackReason = "too few counts" }]));

        Assert.Equal("too few counts", chosen[0].Fold.FallbackReason);
    }

    [Fact]
    public void AFavouriteThatScoresFarWorse_IsLeftAfterOneFold()
    {
        var chosen = Combine("pool", Member("seasonal-nb", _ => 45), Member("snaive", _ => 5));

        Assert.InRange(chosen[1].Fold.Forecasts[0].Mean, 5, 8);
        Assert.Equal([new MemberWeight(Steps, "snaive", 1)], chosen[3].Weights);
    }

    [Fact]
    public void AMemberThatIsPerfect_TakesAllTheWeight()
    {
        var (name, folds) = Member("snaive", _ => 5);
        Fold Perfect(Fold fold) =>
            fold with
            {
                Forecasts =
                [
                    .. Counts
                        .Skip(fold.TrainingLength)
                        .Take(Steps)
                        .Select(count => CountDistribution.Empirical([count])),
                ],
            };

        var chosen = Combine("pool", Member("seasonal-nb", _ => 5), (name, [.. folds.Select(Perfect)]));

        Assert.Equal([new MemberWeight(Steps, "snaive", 1)], chosen[1].Weights);
    }

    [Theory]
    [InlineData("pool")]
    [InlineData("best")]
    [InlineData("inverse-error")]
    public void TheOrderOfTheMembers_ChangesNothing(string rule)
    {
        var (low, high, same) = (Member("croston", _ => 4), Member("holt", _ => 7), Member("sba", _ => 4));
        IEnumerable<MemberWeight> Weights(params (string, IReadOnlyList<Fold>)[] members) =>
            Combine(rule, members).SelectMany(each => each.Weights);

        Assert.Equal(Weights(low, high, same), Weights(same, high, low));
        Assert.Equal(Weights(low, high, same), Weights(high, low, same));
    }

    [Fact]
    public void AMemberFarFromTheLeader_HasNoSayAtThatStep()
    {
        var forecasts = Combine("pool", Member("seasonal-nb", step => step == 3 ? 60 : 5), Member("glm-nb", _ => 5.4))[
            0
        ].Fold.Forecasts;

        Assert.Equal(5.1, forecasts[2].Mean, 1e-9);
        Assert.Equal(60, forecasts[3].Mean);
    }

    [Fact]
    public void MembersWithOtherCutoffs_AreRefused() =>
        Assert.Throws<ArgumentException>(() =>
            Combine("pool", Member("acp", _ => 5), Member("inar", _ => 5, apart: 49))
        );

    [Fact]
    public void WeightsAreDrawnToThePrior_AsTheClosedFormSays()
    {
        // For members that miss by +1 and −2 for certain, the RPS of the mixture is w² + 2 (1 − w)².
        var record = TrackRecord.Of(2, [(2, [CountDistribution.Empirical([3]), CountDistribution.Empirical([0])])]);

        var weights = record.BestMixture([0.1, 0.9], penalty: 1.5);

        Assert.Equal((2 + (2 * 1.5 * 0.1)) / (3 + (2 * 1.5)), weights[0], 1e-9);
    }

    [Theory]
    [InlineData("pool", 5, 9, 1.0)]
    [InlineData("pool", 9, 5, 1.2)]
    [InlineData("best", 9, 5, 1.1)]
    public void ItIsNeverMuchWorseThanItsBestMember(string rule, double favourite, double other, double limit)
    {
        var chosen = Combine(rule, Member("seasonal-nb", _ => favourite), Member("acp", _ => other));

        Assert.InRange(Rps(chosen.Select(each => each.Fold)) / Rps(Member("", _ => 5).Folds), 0.99, limit + 0.005);
    }

    [Fact]
    public void TwoMembersThatErrOppositely_AreMixedAndBeaten()
    {
        var (low, high) = (Member("seasonal-nb", _ => 4), Member("acp", _ => 6));

        var chosen = Combine("pool", low, high);

        Assert.Equal(0.5, chosen[^1].Weights[0].Weight, 0.1);
        Assert.True(Rps(chosen.Select(each => each.Fold)) < Math.Min(Rps(low.Folds), Rps(high.Folds)));
    }

    [Fact]
    public void EachHorizon_HasItsOwnWeights()
    {
        var members = new[]
        {
            Member("seasonal-nb", step => step < 6 ? 9 : 5),
            Member("acp", step => step < 6 ? 5 : 9),
        };

        var last = new ModelChoice(Rule("best")).Combine(Simulated.Hourly(Counts), [6, Steps], members)[^1];

        Assert.Equal([new(6, "acp", 1), new MemberWeight(Steps, "seasonal-nb", 1)], last.Weights);
        Assert.All(last.Fold.Forecasts, forecast => Assert.Equal(5, forecast.Mean));
    }

    [Theory]
    [InlineData("pool")]
    [InlineData("best")]
    [InlineData("inverse-error")]
    public void ValuesAfterACutoff_ChangeNothingThere_EvenWhereFoldsOverlap(string rule)
    {
        var members = new[] { Member("seasonal-nb", _ => 4, apart: 10), Member("acp", _ => 7, apart: 10) };
        var cutoff = members[0].Folds[15].TrainingLength;
        IReadOnlyList<ChosenFold> From(IEnumerable<double> counts) =>
            new ModelChoice(Rule(rule)).Combine(Simulated.Hourly(counts), [6, Steps], members);

        var (original, changed) = (From(Counts), From(Counts.Select((count, t) => t < cutoff ? count : 50)));

        Assert.Equal(original[15].Weights, changed[15].Weights);
        Assert.NotEqual(original[^1].Weights, changed[^1].Weights);
    }

    [Fact]
    public void InverseError_WeighsTheTwoBestAsTheTyreStudyDoes()
    {
        double[] errors = [3.039, 3.170, 2.978];

        var record = TrackRecord.Of(3, [(0, [.. errors.Select(mean => CountDistribution.FromMoments(mean, mean))])]);

        Assert.Equal([0.49493, 0, 0.50507], record.ByInverseError().Select(weight => Math.Round(weight, 5)));
    }

    [Fact]
    public void ATrackRecord_GivesAnyMixturesScore()
    {
        CountDistribution[] parts = [CountDistribution.FromMoments(2, 7), CountDistribution.Empirical([0, 3, 3, 9])];

        var products = TrackRecord.Of(2, [(4, parts)]).Products;

        Assert.Equal(
            CountDistribution.Mixture([(parts[0], 0.3), (parts[1], 0.7)]).RankedProbabilityScore(4),
            (0.09 * products[0, 0]) + (0.42 * products[0, 1]) + (0.49 * products[1, 1]),
            1e-10
        );
    }

    private static Dictionary<string, string> Rule(string rule) => new() { ["rule"] = rule };

    /// <summary>A member that forecasts a Poisson with a given mean at each step, from 24 cutoffs.</summary>
    private static (string Name, IReadOnlyList<Fold> Folds) Member(string name, Func<int, double> mean, int apart = 50)
    {
        CountDistribution[] forecasts =
        [
            .. Enumerable.Range(0, Steps).Select(step => CountDistribution.FromMoments(mean(step), mean(step))),
        ];
        return (name, [.. Enumerable.Range(1, 24).Select(k => new Fold(apart * k, forecasts))]);
    }

    private static IReadOnlyList<ChosenFold> Combine(string rule, params (string, IReadOnlyList<Fold>)[] members) =>
        new ModelChoice(Rule(rule)).Combine(Simulated.Hourly(Counts), [Steps], members);

    private static double Rps(IEnumerable<Fold> folds) =>
        folds
            .SelectMany(fold =>
                fold.Forecasts.Select(
                    (forecast, step) => forecast.RankedProbabilityScore(Counts[fold.TrainingLength + step])
                )
            )
            .Average();
}
