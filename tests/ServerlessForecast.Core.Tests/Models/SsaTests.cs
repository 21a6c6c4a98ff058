using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Singular;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Tests.Models;

public class SsaTests
{
    private static readonly (string, string) Drifting = ("recurrence", "drifting");

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    public void ASumOfSinusoids_IsContinuedExactly(int length)
    {
        var fit = Values(Waves, length).Fit("ssa");

        Assert.InRange(Rmse(fit, Waves, 200), 0, 1e-8);
    }

    [Fact]
    public void ATrendWithASeason_IsContinuedExactly()
    {
        static double Signal(int t) => 20 + (0.1 * t) + (5 * Math.Sin(Math.Tau * t / 12));

        Assert.InRange(Rmse(Values(Signal, 120).Fit("ssa"), Signal, 24), 0, 1e-6);
    }

    [Fact]
    public void TheForecast_IsThatOfAFullDecomposition()
    {
        const int Window = 20;
        var values = Simulated.From(1, 120, t => 40 * Waves(t));
        var centre = values.Average();
        var trajectory = Matrix<double>.Build.Dense(Window, 101, (i, j) => values[i + j] - centre);
        var basis = trajectory.Svd().U.SubMatrix(0, Window, 0, 6);
        var signal = (basis * basis.Transpose() * trajectory)
            .EnumerateIndexed()
            .GroupBy(cell => cell.Item1 + cell.Item2, cell => cell.Item3)
            .OrderBy(diagonal => diagonal.Key)
            .Select(diagonal => diagonal.Average())
            .ToList();
        var last = basis.Row(Window - 1);
        var weights = basis.RemoveRow(Window - 1) * last / (1 - (last * last));
        while (signal.Count < 130)
        {
            signal.Add(weights.Zip(signal.TakeLast(Window - 1), (weight, value) => weight * value).Sum());
        }

        var forecasts = values.Fit("ssa", ("window", $"{Window}"), ("rank", "6")).Forecast(10);

        Fits.AssertClose(signal.Skip(120).Select(each => each + centre), forecasts.Select(each => each.Mean), 0.01);
    }

    [Fact]
    public void TheLeadingVectors_OfALongWindow_AreThoseOfAFullDecomposition()
    {
        var values = Simulated.From(1, 400, t => 40 * Waves(t)).Select(count => count - 400).ToArray();
        var all = Matrix<double>.Build.Dense(100, 301, (i, j) => values[i + j]).Svd().U;

        var space = SignalSpace.Of(values, 100, 6);

        var cosines = space.Vectors.Select((vector, k) => Math.Abs(Lanes.Dot(vector, all.Column(k).ToArray())));
        Fits.AssertClose(Enumerable.Repeat(1.0, 6), cosines, 1e-4);
    }

    [Fact]
    public void AnExplosiveRoot_GoesToTheUnitCircle_AndTheOthersStay()
    {
        static double[] Pair(double modulus, double angle) => [2 * modulus * Math.Cos(angle), -modulus * modulus];
        var stable = LagPolynomial.Multiply(Pair(0.9, 2), [0.5], 1);

        var removed = ExplosiveRoots.Removed(LagPolynomial.Multiply(stable, Pair(1.05, 0.7), 1), 1.001);

        Fits.AssertClose(LagPolynomial.Multiply(stable, Pair(1, 0.7), 1), removed, 1e-7);
    }

    [Fact]
    public void ASwingThatGrewFast_StopsGrowing()
    {
        var values = Values(t => 1000 + (Math.Pow(1.03, t) * Math.Sin(t)), 200);

        var means = values.Fit("ssa").Forecast(300).Select(each => each.Mean).ToList();

        Assert.InRange(means[^50..].Max() - 1000, 0.5 * Math.Pow(1.03, 200), 1.5 * Math.Pow(1.03, 200));
    }

    [Fact]
    public void Intervals_HoldOnUnseenCounts()
    {
        var counts = Simulated.From(2, 1500, t => 10 * Waves(t));

        var forecasts = counts[..1000].Fit("ssa").Forecast(500);

        var covered = forecasts.Zip(counts[1000..], (each, count) =>
            each.Quantile(0.05) <= count && count <= each.Quantile(0.95) ? 1.0 : 0
        );
        Assert.InRange(covered.Average(), 0.85, 0.96);
    }

    /// <summary>
    /// Table 1 of Golyandina and Shapoval (2023) has 0.689 for a zero forecast, and 0.014 for their own.
    /// </summary>
    [Fact]
    public void TheDriftingForm_FollowsThePapersChirp()
    {
        static double Chirp(int t) => 2 + Math.Cos(Math.Tau * Math.Pow((t + 1) / 100.0, 2));
        var values = Values(Chirp, 300);

        Assert.Equal(0.689, Math.Sqrt(Enumerable.Range(300, 30).Average(t => Math.Pow(Chirp(t) - 2, 2))), 0.0005);
        Assert.InRange(Rmse(values.Fit("ssa", Drifting), Chirp, 30), 0, 0.02);
        Assert.InRange(Rmse(values.Fit("ssa"), Chirp, 30), 0.3, 2);
    }

    /// <summary>The same table has 0.184 for this sum.</summary>
    [Fact]
    public void TheDriftingForm_FollowsTwoSinusoids_AndGivesUpBeyondWhatItTested()
    {
        static double Signal(int t) =>
            3
            + Math.Cos(Math.Tau * Math.Pow((t + 1) / 100.0, 2))
            + Math.Cos(Math.Tau / 10 * (t + 1 + Math.Sin(Math.Tau * (t + 1) / 100)));
        var values = Values(Signal, 300);

        var fit = values.Fit("ssa", Drifting, ("rank", "4"), ("segment", "41"));

        Assert.InRange(Rmse(fit, Signal, 30), 0, 0.184);
        Assert.Equal(values.Average(), fit.Forecast(100)[^1].Mean, 1e-9);
        Assert.Equal(1, fit.Forecast(100)[^1].Variance, 0.15);
    }

    [Theory]
    [InlineData("three non-zero")]
    [InlineData("almost constant")]
    [InlineData("every other step")]
    [InlineData("one freak")]
    [InlineData("rising")]
    public void TheDriftingForm_StaysNearAnAwkwardHistory(string name)
    {
        var values = AwkwardSeries.All[name];

        var forecasts = values.Fit("ssa", Drifting, ("segment", "25")).Forecast(48);

        Assert.All(forecasts, each => Assert.InRange(each.Mean, 0, 1.5 * values.Where(double.IsFinite).Max()));
    }

    [Fact]
    public void ARecurrenceOfTheLeastOrder_IsThatOfASinusoid() =>
        Fits.AssertClose(
            [-1, 2 * Math.Cos(0.4)],
            DriftingFit.Recurrence([Complex.FromPolarCoordinates(1, 0.4)], 2),
            1e-12
        );

    [Fact]
    public void TheFill_RebuildsWavesThatNoSeasonHas_AtTheEndsToo()
    {
        var random = new Random(3);
        var series = Simulated
            .Hourly(Values(t => Waves(t) + Normal.Sample(random, 0, 0.1), 1200))
            .Without([new(0, 8), new(300, 330), new(600, 640), new(1190, 1200)]);

        var steps = FilledSeries.Of(series, new FillOptions { Method = FillMethod.Reconstruction() }).Steps;

        // The waves' own deviation is 2.6.
        var errors = steps.Index().Where(each => each.Item.Observed is null);
        Assert.InRange(errors.Max(each => Math.Abs(each.Item.Value!.Value.Mean - Waves(each.Index))), 0, 0.3);
    }

    [Theory]
    [InlineData("constant", "window", "4", "less than the window")]
    [InlineData("constant", "segment", "40", "has no option 'segment'")]
    [InlineData("drifting", "order", "3", "at least the rank")]
    public void OptionsThatClash_AreRefused(string recurrence, string option, string value, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<FormatException>(() =>
                    ModelCatalog.Create(
                        "ssa",
                        new Dictionary<string, string>
                        {
                            ["recurrence"] = recurrence,
                            ["rank"] = "4",
                            [option] = value,
                        }
                    )
                )
                .Message
        );

    private static double Waves(int t) =>
        10 + (3 * Math.Sin(t / 2.7)) + (2 * Math.Cos((t / 11.3) + 1)) + Math.Sin(1.1 * t);

    private static double[] Values(Func<int, double> signal, int length) =>
        [.. Enumerable.Range(0, length).Select(signal)];

    private static double Rmse(FittedModel fit, Func<int, double> signal, int steps) =>
        Math.Sqrt(
            fit.Forecast(steps).Select((each, h) => Math.Pow(each.Mean - signal(fit.History.Length + h), 2)).Average()
        );
}
