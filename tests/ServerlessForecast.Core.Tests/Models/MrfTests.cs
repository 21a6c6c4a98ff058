using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Multiresolution;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Tests.Models;

public class MrfTests
{
    [Fact]
    public void AnyWindows_GivePartsThatAddUpToTheSeries()
    {
        var values = Simulated.Ramp(1, 100);

        var levels = HaarLevels.Of(values, [3, 7, 24], ThresholdRule.None, 0);

        Fits.AssertClose(values, values.Select((_, t) => Enumerable.Range(0, 4).Sum(part => levels[t, part])), 1e-12);
        Assert.Equal(values[^24..].Average(), levels[99, 3], 1e-12);
    }

    [Fact]
    public void SoftThresholds_ShrinkBothSigns()
    {
        // The coefficients are 10, −5, 1, 0, 2, and the median of their sizes is 2. The appended one is −3.
        var levels = HaarLevels.Of([10, 0, 2, 2, 6], [2], ThresholdRule.Soft, 0.5);
        levels.Append(0);

        Assert.Equal([8, -3, 0, 0, 0, -1], Enumerable.Range(0, 6).Select(t => levels[t, 0]));
    }

    [Fact]
    public void ACountOfZero_LeavesALevelOut()
    {
        var fit = Simulated.Ramp(2, 200).Fit("mrf", ("aggregation", "3,12"), ("coefficients", "2,0,2"));

        Assert.Equal(
            ["weight_w1_0", "weight_w1_3", "weight_smooth_0", "weight_smooth_12"],
            fit.Parameters.Select(each => each.Name).Where(name => name.StartsWith("weight", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void TheShortestLength_IsEnoughAndOneLessIsNot()
    {
        var counts = Simulated.From(3, 36, _ => 9);

        Assert.Single(counts.Fit("mrf", ("coefficients", "4,3,2,2")).Forecast(1));
        Assert.Contains(
            "at least 36 steps",
            Assert.Throws<UnsuitableHistoryException>(() => counts[1..].Fit("mrf", ("coefficients", "4,3,2,2"))).Message
        );
    }

    [Fact]
    public void AnExplosiveForecast_StopsAtTheLimit()
    {
        double[] counts = [.. Enumerable.Range(0, 60).Select(t => Math.Pow(1.1, t))];

        var forecasts = counts.Fit("mrf", ("coefficients", "1,1,1"), ("threshold", "none")).Forecast(30);

        Assert.Equal(1.1 * counts[^1], forecasts[0].Mean, 1e-4);
        Assert.Equal(1.3 * counts[^1], forecasts[^1].Mean, 1e-9);
    }

    [Theory]
    [InlineData("mrf", "aic")]
    [InlineData("mrf", "mae")]
    [InlineData("mrf", "mre")]
    [InlineData("mrf", "rmse")]
    [InlineData("mrf-nn", "rmse")]
    [InlineData("mrf-elm", "rmse")]
    [InlineData("mrf-nnetar", "rmse")]
    public void APlantedCycle_IsForecastThroughOutages(string model, string criterion)
    {
        static double Mean(int t) => 400 + (200 * Math.Sin(Math.Tau * t / 12));
        var counts = Simulated.WithOutages(Simulated.From(4, 1600, Mean));

        var forecasts = counts.Fit(model, ("criterion", criterion)).Forecast(12);

        Fits.AssertClose(Enumerable.Range(1600, 12).Select(Mean), forecasts.Select(each => each.Mean), 50);
    }

    [Fact]
    public void TheSearch_FindsTheLongLagThatAPatternNeeds()
    {
        // Forty unrelated means repeat, so no short memory predicts them.
        var pattern = Simulated.From(5, 40, _ => 200, 0.3);
        var counts = Simulated.From(6, 2000, t => pattern[t % 40]);
        double Error(FittedModel fit) =>
            fit.Forecast(40).Select((each, t) => Math.Abs(each.Mean - pattern[t])).Average();

        Assert.InRange(Error(counts.Fit("mrf")), 0, Error(counts.Fit("mrf", ("coefficients", "2"))) / 5);
    }

    [Theory]
    [InlineData("mrf-nn")]
    [InlineData("mrf-elm")]
    [InlineData("mrf-nnetar")]
    public void Networks_LearnARuleThatTheRegressionCannot(string model)
    {
        // The logistic map is deterministic, but its values are uncorrelated.
        var x = 0.3;
        double[] counts = [.. Enumerable.Range(0, 900).Select(_ => 100 * (x = 3.99 * x * (1 - x)))];
        double Error(string name) =>
            counts[..800]
                .Fit(name, ("aggregation", "2"))
                .Predict(Simulated.Hourly(counts), 800)
                .Select((each, t) => Math.Abs(each.Mean - counts[800 + t]))
                .Average();

        Assert.InRange(Error(model), 0, 0.75 * Error("mrf"));
    }

    [Fact]
    public void APerceptronsGradient_IsTheSlopeOfItsLoss()
    {
        var random = new Random(7);
        double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
        var (perceptron, weights) = (new Perceptron(new Examples([Draw(30), Draw(30)], Draw(30)), 3), Draw(13));
        double LossAt(int index, double shift) =>
            perceptron.Loss([.. weights.Select((weight, i) => i == index ? weight + shift : weight)]).Loss;

        Fits.AssertClose(
            weights.Select((_, i) => (LossAt(i, 1e-5) - LossAt(i, -1e-5)) / 2e-5),
            perceptron.Loss(weights).Gradient,
            1e-8
        );
    }

    [Theory]
    [InlineData("mrf", "aggregation", "4,2", "in ascending order")]
    [InlineData("mrf", "aggregation", "2;4", "whole numbers from 2 to 100000, with commas")]
    [InlineData("mrf", "coefficients", "0,0,0", "not all 0")]
    [InlineData("mrf", "origins", "2.5", "a whole number from 1 to 1000")]
    [InlineData("mrf", "units", "3", "has no option 'units'")]
    [InlineData("mrf-elm", "coefficients", "2", "has no option 'coefficients'")]
    public void ABadOption_SaysWhatIsValid(string model, string option, string value, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<FormatException>(() => Simulated.Ramp(8, 50).Fit(model, (option, value))).Message
        );

    [Fact]
    public void CoefficientsForOtherWindows_AreRefused() =>
        Assert.Throws<FormatException>(() =>
            Simulated.Ramp(8, 50).Fit("mrf", ("aggregation", "2,4"), ("coefficients", "1,1"))
        );
}
