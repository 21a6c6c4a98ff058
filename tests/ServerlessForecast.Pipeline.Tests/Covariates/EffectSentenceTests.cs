using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Pipeline.Report.Sections;

namespace ServerlessForecast.Pipeline.Tests.Covariates;

public class EffectSentenceTests
{
    /// <param name="factors">At 0, 10, 20 and so on. The usual value is 20.</param>
    /// <param name="margin">The factor from each to the ends of its interval.</param>
    [Theory]
    [InlineData(
        new[] { 1, 1, 1, 0.98, 1.02, 0.2, 0.2 },
        1.05,
        "counts change little up to 40, and are about 80% lower from 50 up."
    )]
    [InlineData(
        new[] { 0.4, 0.7, 1, 1.3, 1.2, 0.6 },
        1.05,
        "counts are about 60% lower at 0; they are about 30% higher at 30; they are about 40% lower at 50."
    )]
    [InlineData(new[] { 1, 1, 1, 1.2, 0.2 }, 1.05, "counts are about 80% lower at 40.")]
    [InlineData(new[] { 2, 2.0, 1 }, 1.05, "counts are about 100% higher from 10 down.")]
    [InlineData(new[] { 1.02, 1.01, 1, 0.97 }, 1.001, null)]
    [InlineData(new[] { 1.3, 1.1, 1, 0.7 }, 1.4, null)]
    public void ACurve_IsPutIntoWords_IfItsEffectIsClearAndLarge(double[] factors, double margin, string? expected) =>
        Assert.Equal(
            expected is null ? "No clear effect." : $"Against the usual 20, {expected}",
            EffectSentence.Of(
                new CovariateCurve(
                    "wind",
                    20,
                    [.. factors.Select((factor, i) => new CurvePoint(10 * i, factor, factor / margin, factor * margin))]
                )
            )
        );
}
