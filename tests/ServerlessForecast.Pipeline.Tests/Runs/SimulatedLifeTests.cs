using System.Globalization;
using System.Text;
using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Tests.Input;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

/// <summary>What must hold of the totals, whatever happens in a site's life.</summary>
public class SimulatedLifeTests(ITestOutputHelper output)
{
    private const string Years =
        "SELECT local_date::VARCHAR, round(observed), round(total, 4), q05, q95 FROM totals WHERE period = 'year'";

    private static readonly Settings Quick = new()
    {
        Models = ["mean"],
        Horizons = [1],
        Folds = 1,
        Fill = ["seasonal"],
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1000, 8)];

    [Fact]
    public void OverManyLives_TotalsAddUp_AndTheirIntervalsHoldTheTruth()
    {
        var years = Enumerable
            .Range(0, 240)
            .AsParallel()
            .Select(seed => new SimulatedLife(seed))
            .SelectMany(life =>
                CheckedYears(life).Select(year => (Total: year.Total!.Value, Truth: life.Truth[year.Start.Year]))
            )
            .Where(year => year.Total.StandardError > 0)
            .ToList();

        var coverage = years.Average(year => year.Total.Q05 <= year.Truth && year.Truth <= year.Total.Q95 ? 1.0 : 0);
        var ratio = years.Average(year => year.Total.Mean / year.Truth);
        output.WriteLine($"{years.Count} years: coverage {coverage:P1}, mean ratio to the truth {ratio:F3}");
        Assert.InRange(coverage, 0.85, 0.96);
        Assert.Equal(1, ratio, 0.01);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task TheTotals_DependNeitherOnTheInterval_NorOnHowTheCountsAreSplitIntoFiles(int seed)
    {
        var (life, random) = (new SimulatedLife(seed), new Random(seed));
        using TestStore whole = new(),
            split = new();
        await whole.Drop("all.csv", SimulatedLife.Csv("a", life.Rows)).RunAsync(Quick);
        foreach (
            var (i, rows) in life.Rows.Chunk(random.Next(life.Rows.Count / 5, life.Rows.Count / 2)).Index().Reverse()
        )
        {
            split.Drop($"part{i}.csv", SimulatedLife.Csv("a", rows));
        }

        await split.RunAsync(Quick with { Interval = ((string[])["1d", "1w", "1mo", "3mo"])[seed % 4] });

        Assert.Equal(life.Truth.Count, whole.Query(Years).Count);
        Assert.Equal(whole.Query(Years), split.Query(Years));
        Assert.All([whole, split], store =>
            Assert.Equal(
                double.Parse(
                    store.Query("SELECT sum(total) FROM totals WHERE period = 'year'")[0],
                    CultureInfo.InvariantCulture
                ),
                double.Parse(store.Query("SELECT sum(value) FROM filled")[0], CultureInfo.InvariantCulture),
                1e-4
            )
        );
    }

    private static List<PeriodTotal> CheckedYears(SimulatedLife life)
    {
        var joined = SeriesJoin.Of(
            Reader.Read(Encoding.UTF8.GetBytes(SimulatedLife.Csv("a", life.Rows))).Sites,
            DateTimeZone.Utc,
            null
        );
        var totals = FilledSeries.Of(joined.Finest!, new FillOptions { Grid = joined.Series!.Grid }).Totals;
        Assert.All(totals, period =>
            Assert.False(period.Total?.Mean < period.Counted || period.Total?.Q05 < period.Counted)
        );

        var byYear = totals.ToLookup(period => (period.Period, period.Start.Year));
        List<PeriodTotal> years = [.. totals.Where(period => period.Period == PeriodKind.Year)];
        Assert.All(years, year =>
        {
            Assert.Equal(life.Rows.Where(row => row.Start.Year == year.Start.Year).Sum(row => row.Count), year.Counted);
            Assert.Equal(
                year.Total!.Value.Mean,
                byYear[(PeriodKind.Month, year.Start.Year)].Sum(month => month.Total?.Mean ?? 0),
                1e-6
            );
            Assert.Equal(
                year.Total!.Value.Mean,
                byYear[(PeriodKind.Day, year.Start.Year)].Sum(day => day.Total?.Mean ?? 0),
                1e-6
            );
        });
        return years;
    }
}
