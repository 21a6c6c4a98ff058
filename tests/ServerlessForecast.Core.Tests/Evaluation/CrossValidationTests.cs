using NodaTime;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Evaluation;

public class CrossValidationTests
{
    private static readonly Scheme Hourly = Scheme.For(GridInterval.Hour);

    [Fact]
    public void AYearOfHours_Has24FoldsThatAllHorizonsShare() =>
        Assert.Equal(
            Enumerable.Range(0, 24).Select(k => 8760 - 168 - (175 * k)).Reverse(),
            Hourly.TrainingLengths(Simulated.Hourly(new double[8760]), 12)
        );

    [Theory]
    [InlineData(900, 12, new[] { 382, 557, 732 })]
    [InlineData(300, 168, new[] { 132 })]
    [InlineData(100, 12, new[] { 52 })]
    [InlineData(100, 168, new int[0])]
    public void AShortHistory_HasFewerFoldsAndHorizons(int length, int horizon, int[] expected) =>
        Assert.Equal(expected, Hourly.TrainingLengths(Simulated.Hourly(new double[length]), horizon));

    [Fact]
    public void Scores_MatchAWorkedExample()
    {
        // Training is 0, 0, 0, 0, 4, 4, 4, 4 (mean 2), and the seasonal naive error at lag 7 is 4.
        var days = new CountSeries(
            new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Day),
            [0, 0, 0, 0, 4, 4, 4, 4, 1, null, 6]
        );

        var assessment = Run("mean", days, new Scheme([3], 1, 1), 3).Single();

        Assert.Equal(new Score(1, 2, 2.5, Math.Sqrt(8.5), 0.625, 2, -1.5, 0.5), assessment.Score);
    }

    [Fact]
    public void Skill_MatchesAWorkedExample()
    {
        static Assessment With(params double[] scores) => new(Sample.Test, null, null) { FoldScores = scores };

        // The ratio is 1/2, and the folds miss it by 1, −1 and 0.
        Assert.Equal(new Skill(0.5, Math.Sqrt(3) / 12), Skill.Of(With(3, 1, 2), With(4, 4, 4)));
        Assert.Equal(new Skill(0.25, null), Skill.Of(With(3), With(4)));
        Assert.Null(Skill.Of(With(3), With(0)));
    }

    [Fact]
    public void AConstant_NamesItsFallbackAndHasNoMase()
    {
        var assessment = Run("acp", Simulated.Hourly(Enumerable.Repeat(3.0, 700)), Hourly, 12).Single();

        Assert.Equal((0, null), (assessment.Score!.Rps, assessment.Score.Mase));
        Assert.StartsWith("Fell back to mean in 2 of 2 folds: the counts never vary. No MASE", assessment.Note);
    }

    [Fact]
    public void HoldOut_ScoresThreeSamples_AndOnlyTheOneStepOneFollowsTheDay()
    {
        var series = Simulated.Hourly(Simulated.Ramp(1, 2000));

        var scores = Run("acp-2-1", series, Hourly with { IsHoldOut = true }, 168)
            .ToDictionary(each => each.Sample, each => each.Score!);

        Assert.Equal(
            (1832, 168, 168),
            (scores[Sample.Training].Values, scores[Sample.Test].Values, scores[Sample.TestOneStep].Values)
        );
        Assert.True(scores[Sample.TestOneStep].Mae < 0.8 * scores[Sample.Test].Mae);
    }

    private static IReadOnlyList<Assessment> Run(string model, CountSeries series, Scheme scheme, int horizon) =>
        new CrossValidation(ModelCatalog.Create(model), series, scheme).Run(horizon).Assessments;
}
