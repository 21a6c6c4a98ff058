using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Models;

public class DecimalTests
{
    private static readonly double[] Counts = Simulated.From(
        1,
        700,
        hour => 30 + (10 * Simulated.RampMean(hour)),
        0.02
    );

    /// <summary>The others count individuals, and refuse decimals.</summary>
    public static TheoryData<string> Models =>
        [.. TreeModels.Registry.Families.Select(family => family.Name).Except(["inar", "inma", "glm-zip"])];

    [Theory]
    [MemberData(nameof(Models))]
    public void CountsOverAFactor_GetTheirQuantilesOverThatFactor(string model)
    {
        var (whole, scaled) = (Counts.Fit(model).Forecast(12), Over(512).Fit(model).Forecast(12));

        // A network's random start is seeded by the values.
        var tolerance = model.StartsWith("mrf-", StringComparison.Ordinal) ? 0.15 : 0.03;
        foreach (var level in new[] { 0.05, 0.5, 0.95 })
        {
            Assert.InRange(
                512 * scaled.Sum(each => each.Quantile(level)) / whole.Sum(each => each.Quantile(level)),
                1 - tolerance,
                1 + tolerance
            );
        }
    }

    [Theory]
    [InlineData("seasonal-nb", "level")]
    [InlineData("acp-1-1", "omega")]
    [InlineData("croston", "start_size")]
    public void Estimates_StayOnTheScaleOfTheSeries(string model, string name)
    {
        var fit = Over(400).Fit(model);

        Assert.Equal(Counts.Fit(model).Value(name) / 400, fit.Value(name), 1e-9);
        Assert.Equal(0.0025, fit.Value("unit"));
    }

    [Fact]
    public void AnIntercept_StaysOnTheScaleOfTheSeries() =>
        Assert.Equal(
            Counts.Fit("glm-nb").Value("intercept") - Math.Log(400),
            Over(400).Fit("glm-nb").Value("intercept"),
            1e-9
        );

    [Theory]
    [InlineData("level")]
    [InlineData("water_level")]
    public void ACovariatesEffect_IsNotRescaled(string name)
    {
        Covariate[] covariates = [new(name, Counts.Select((_, hour) => (double?)(hour / 24 % 5)))];
        double Effect(double[] counts) => Simulated.Hourly(counts).With([], covariates).Fit("glm-nb").Value(name);

        Assert.Equal(Effect(Counts), Effect(Over(400)), 1e-9);
    }

    [Fact]
    public void MeasurementsOnNoLattice_GetTheirOwnSpread()
    {
        var random = new Random(2);
        double[] depths =
        [
            .. Enumerable.Range(0, 1500).Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 3.2, 0.05)),
        ];

        var forecast = depths.Fit("seasonal-nb").Forecast(30)[^1];

        Assert.Equal(3.2 - (1.645 * 0.05), forecast.Quantile(0.05), 0.03);
        Assert.Equal(3.2 + (1.645 * 0.05), forecast.Quantile(0.95), 0.03);
    }

    [Fact]
    public void ScaledSparseCounts_KeepTheirChanceOfZero()
    {
        double[] counts = [.. Simulated.From(3, 2000, _ => 0.5).Select(count => 1.15 * count)];

        var forecast = counts.Fit("seasonal-nb").Forecast(30)[^1];

        Assert.Equal(Math.Exp(-0.5), forecast.ProbabilityOfZero, 0.08);
        Assert.Equal(1.15, forecast.Quantile(0.8), 1e-12);
    }

    [Fact]
    public void AVarianceFarBeyondItsMean_StillGivesATable() =>
        Assert.Equal(0, CountDistribution.FromMoments(5, 1e18).Quantile(0.95));

    [Fact]
    public void ADistributionInTenths_IsWrittenAndReadExactly()
    {
        var original = CountDistribution.FromMoments(0.31, 0.04, 0.1);
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        DistributionCodec.Write(writer, [original]);
        stream.Position = 0;
        using var reader = new BinaryReader(stream);

        var read = DistributionCodec.Read(reader).Single();

        Assert.Equal(0.3, read.Quantile(0.5));
        Assert.Equal(original.Cumulative, read.Cumulative);
    }

    private static double[] Over(double factor) => [.. Counts.Select(count => count / factor)];
}
