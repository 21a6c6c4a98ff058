using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Covariates;

/// <summary>Awkward counts with awkward covariates, on every grid.</summary>
public class CovariateContractTests
{
    private const int Steps = 30;
    private const int Cases = 90;

    private static readonly string[] Intervals = ["PT15M", "PT1H", "PT1H", "PT6H", "P1D", "P1D", "P7D", "P1M", "P3M"];

    [Theory]
    [InlineData("seasonal-nb")]
    [InlineData("glm-nb")]
    [InlineData("trees")]
    [InlineData("forest")]
    public void Forecasts_AreSound_AndDoNotDependOnTheHorizon(string model) => Assert.All(AwkwardCases(), series =>
        {
            var fit = GuardedFit.Of(TreeModels.Registry.Create(model), series).Model;
            var forecasts = fit.Forecast(Steps);

            static IEnumerable<double> Means(IEnumerable<CountDistribution> all) =>
                all.Take(7).Select(each => each.Mean);
            Assert.All(fit.Parameters, each => Assert.True(double.IsFinite(each.Value), each.Name));
            Assert.All(forecasts, each => Assert.InRange(each.Mean, 0, 4.001 * series.Observed().Max()));
            Assert.Equal(Means(forecasts), Means(fit.Predict(fit.History.Extend(7), series.Length)), (a, b) =>
                Math.Abs(a - b) <= 1e-9 * (a + b)
            );
        });

    [Fact]
    public void FillsAndCurves_AreFinite() => Assert.All(AwkwardCases(), series =>
        {
            Assert.All(FilledSeries.Of(series).Gaps.Select(gap => gap.Total).OfType<Estimate>(), total =>
                Assert.True(double.IsFinite(total.Mean + total.Q05 + total.Q95))
            );
            Assert.All(CovariateCurve.Of(series).SelectMany(curve => curve.Points), point =>
                Assert.True(
                    0 <= point.Q05
                        && point.Q05 <= point.Factor
                        && point.Factor <= point.Q95
                        && double.IsFinite(point.Q95)
                )
            );
        });

    private static IEnumerable<CountSeries> AwkwardCases() =>
        Enumerable.Range(0, Cases).Select(Awkward).Where(series => series.Summary.Observed > 0);

    private static CountSeries Awkward(int seed)
    {
        var random = new Random(seed);
        var grid = new TimeGrid(
            new LocalDateTime(2020, 3, 1, 0, 0),
            GridInterval.Parse(Intervals[seed % Intervals.Length]),
            DateTimeZoneProviders.Tzdb["Europe/London"]
        );
        var length = (int)Math.Pow(grid.Interval.HasWeeklySeason ? 1500 : 200, 0.35 + (0.65 * random.NextDouble()));
        double?[][] columns = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Column(random, length))];
        var (level, outages, unit) = (Math.Pow(10, random.Next(-2, 6)), random.Next(3), random.Next(5) == 0 ? 0.01 : 1);
        var middle = columns[0].Average();
        double? Count(int t) =>
            (outages == 1 && random.Next(3) == 0) || (outages == 2 && t * 5 / length == 2)
                ? null
                : unit
                    * Math.Round(
                        level * Math.Pow(random.NextDouble(), 2) * 3 * (columns[0][t] > middle ? seed % 3 * 0.5 : 1)
                            + (random.Next(50) == 0 ? 1 : 0)
                    );
        return new CountSeries(
            grid,
            Enumerable.Range(0, length).Select(Count),
            null,
            columns.Select((column, i) => new Covariate($"x{i}", column))
        );
    }

    private static double?[] Column(Random random, int length)
    {
        Func<int, double>[] kinds =
        [
            _ => 1,
            t => t,
            t => t / 24 % 2,
            t => t == length / 2 ? 1e15 : random.NextDouble(),
            t => t == length / 3 ? 1 : 0,
            _ => 1e-30 * random.NextDouble(),
            _ => 1e9 + random.Next(3),
            _ => random.Next(10) == 0 ? random.NextDouble() : 0,
            t => Math.Sin(t / 2.0),
        ];
        Func<int, bool>[] masks =
        [
            _ => true,
            t => t < length,
            t => t < length + 3,
            t => t > length * 2 / 3,
            t => t < length / 3,
            t => t % 24 is > 6 and < 18,
            _ => random.Next(2) == 0,
            t => t >= length,
        ];
        var (kind, isKnown) = (kinds[random.Next(kinds.Length)], masks[random.Next(masks.Length)]);
        return [.. Enumerable.Range(0, length + Steps + 100).Select(t => isKnown(t) ? kind(t) : (double?)null)];
    }
}
