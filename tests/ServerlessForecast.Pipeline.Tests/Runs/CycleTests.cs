using System.Globalization;
using System.Text;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Report.Sections;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class CycleTests : IDisposable
{
    private const int Hours = 3000;

    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task ATide_IsInTheParameters_AndIsNamedWithoutItsHarmonics()
    {
        var rows = SampleCsv.Rows("tidal", Counts(0.7)) + SampleCsv.Rows("inland", Counts(0));
        await store
            .Drop("a.csv", SampleCsv.Header + rows)
            .RunAsync(SettingsFile.Parse("""{"models": ["spectral"], "horizons": [6], "folds": 1}"""));

        Assert.Equal(
            ["tidal|12.42", "tidal|6.21"],
            store.Query(
                """
                SELECT site, round(value, 2) FROM parameters
                WHERE name IN ('cycle_1_hours', 'cycle_2_hours') ORDER BY name
                """
            )
        );
        var report = File.ReadAllText(Path.Combine(store.Latest, "report.html"));
        Assert.StartsWith(
            "<strong>12.42 hours</strong>, as the tide does.",
            Assert.Single(report.Split("The counts rise and fall every ").Skip(1))
        );
    }

    [Fact]
    public void CompoundTidesAndWeakCycles_AreNotNamed_ButSpringTidesAndDoubtsAre()
    {
        (double Hours, double Amplitude)[] cycles = [(12.421, 1), (354.1, 0.3), (6.104, 0.2), (40, 0.05)];
        Parameter[] parameters =
        [
            .. cycles.Select((cycle, i) => new Parameter($"cycle_{i + 1}_hours", cycle.Hours)),
            .. cycles.Select((cycle, i) => new Parameter($"cycle_{i + 1}_amplitude", cycle.Amplitude)),
            new("cycle_1_alias_hours", 25.82),
        ];

        var text = Encoding.UTF8.GetString(CycleSection.Of([.. Periodicity.From(parameters)]).ToUtf8());

        Assert.Equal(
            ["12.42 hours", "14.8 days"],
            text.Split("<strong>").Skip(1).Select(part => part.Split("</strong>")[0])
        );
        Assert.Contains("about 7.4 times", text);
        Assert.Contains("a cycle of 25.82 hours would look nearly the same", text);
    }

    [Fact]
    public async Task TheFillBySsa_TakesTheModelsOptions_AndBothSides()
    {
        async Task<double> ErrorAsync(int rank)
        {
            await store.RunAsync(
                SettingsFile.Parse(
                    $$"""
                    {"models": ["mean"], "horizons": [6], "folds": 1, "fill": ["ssa"],
                     "modelOptions": {"ssa": {"window": 48, "rank": {{rank}} } } }
                    """
                )
            );
            var first = store.Query("SELECT round(value)::INTEGER FROM filled WHERE is_imputed ORDER BY timestamp")[0];
            return Math.Abs(int.Parse(first, CultureInfo.InvariantCulture) - Mean(0, 0.7));
        }

        // No forecast could reach a gap at the very start.
        store.Drop("a.csv", SampleCsv.Header + SampleCsv.Rows("a", [null, null, null, .. Counts(0.7)[3..]]));

        Assert.InRange(await ErrorAsync(2), 0, 8);
        Assert.InRange(await ErrorAsync(1), 8, 100);
    }

    private static double Mean(int hour, double tide) => 100 * (1 + (tide * Math.Cos(Math.Tau * hour / 12.4206)));

    private static int?[] Counts(double tide)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Hours).Select(hour => (int?)(Mean(hour, tide) + random.Next(-8, 9)))];
    }
}
