using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Testing;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>What every model must do at sites with closures, festivals, shifts of level and outages.</summary>
public class LifeContractTests
{
    private static readonly Lazy<CountSeries[]> Lives = new(() =>
        [.. Enumerable.Range(1, 40).Select(seed => Series(new SimulatedLife(seed)))]
    );

    public static TheoryData<string> Models => [.. TreeModels.Registry.Families.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void NoForecast_IsAbsurdBesideTheHistory(string model)
    {
        foreach (var (seed, life) in Lives.Value.Take(16).Index())
        {
            var history = life.Take(life.Length * (5 + (seed % 5)) / 10);

            var forecasts = GuardedFit
                .Of(Fits.Create(model), history)
                .Forecast(Scheme.For(life.Grid.Interval).Horizons[^1])
                .Forecasts;

            var highest = history.Observed().Max();
            Assert.True(forecasts.Max(each => each.Mean) <= 2.5 * highest, $"Mean in life {seed + 1}");
            Assert.True(forecasts.Max(each => each.Quantile(0.95)) <= 5 * highest, $"Quantile in life {seed + 1}");
        }
    }

    [Theory]
    [InlineData("seasonal-nb")]
    [InlineData("structural")]
    [InlineData("glm-nb")]
    [InlineData("holiday-eg")]
    [InlineData("stl-ets")]
    public void NorIsOne_WhereTheLevelLeapsAboutByThousands(string model)
    {
        double[] levels = [0, 0.001, 0.05, 1, 1, 20, 300];
        foreach (var seed in Enumerable.Range(1, 20))
        {
            var (random, level) = (new Random(seed), 1.0);
            double? Next() =>
                Math.Round(
                    1e6
                        * (level = random.NextDouble() < 0.05 ? levels[random.Next(levels.Length)] : level)
                        * (0.5 + random.NextDouble())
                );
            var history = new CountSeries(
                new TimeGrid(new LocalDateTime(2022, 1, 1, 0, 0), GridInterval.Day),
                Enumerable.Range(0, 40 * seed).Select(_ => Next())
            );

            var forecasts = GuardedFit.Of(Fits.Create(model), history).Forecast(28).Forecasts;

            Assert.All(forecasts, each =>
                Assert.InRange(each.Mean + each.RankedProbabilityScore(0), 0, 8 * history.Observed().Max())
            );
        }
    }

    [Fact]
    public void Auto_ScoresAsWellAsItsBestMember_InAnyOrder_AndIsPlausible()
    {
        var logs = new Dictionary<string, List<double>>();
        foreach (var life in Lives.Value.Where(life => life.Grid.Interval == GridInterval.Day))
        {
            var scheme = new Scheme([7, 28], Folds: 5, Step: 57);
            (string Name, IReadOnlyList<Fold> Folds)[] members =
            [
                .. ModelChoice
                    .DefaultMembers(GridInterval.Day)
                    .Select(name => (name, new CrossValidation(Fits.Create(name), life, scheme).Run(28).Folds)),
            ];
            Fold[] Auto(IEnumerable<(string, IReadOnlyList<Fold>)> order) =>
                [.. new ModelChoice().Combine(life, scheme.Horizons, [.. order]).Select(each => each.Fold)];
            double Rps(IReadOnlyList<Fold> folds) =>
                CrossValidation.AssessForecasts(life, scheme, 28, folds)[0].Score!.Rps;

            var auto = Auto(members);

            Assert.Equal(Rps(auto), Rps(Auto(members.Reverse())));
            Assert.All(auto, fold => Assert.Null(Implausibility.Of(life, fold)));
            foreach (var (name, folds) in members)
            {
                (logs[name] = logs.GetValueOrDefault(name, [])).Add(Math.Log(Rps(auto) / Rps(folds)));
            }
        }

        Assert.InRange(Math.Exp(logs.Values.Max(each => each.Average())), 0.9, 1.02);
    }

    /// <summary>
    /// A life that was logged by the hour gives its first four months of hours, and any other its days.
    /// </summary>
    private static CountSeries Series(SimulatedLife life)
    {
        var isHourly = life.ToString().Contains("60 and 60", StringComparison.Ordinal);
        var (start, step) = (life.Rows[0].Start.Date, TimeSpan.FromHours(isHourly ? 1 : 24));
        var sums = life
            .Rows.GroupBy(row => (int)((row.Start - start) / step))
            .ToDictionary(
                rows => rows.Key,
                rows => rows.Any(row => row.Count is null) ? null : rows.Sum(row => row.Count)
            );
        return new CountSeries(
            new TimeGrid(LocalDateTime.FromDateTime(start), isHourly ? GridInterval.Hour : GridInterval.Day),
            Enumerable.Range(0, isHourly ? 120 * 24 : sums.Keys.Max() + 1).Select(t => sums.GetValueOrDefault(t))
        );
    }
}
