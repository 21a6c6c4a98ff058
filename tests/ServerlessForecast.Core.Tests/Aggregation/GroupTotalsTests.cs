using NodaTime;
using ServerlessForecast.Core.Aggregation.Totals;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Aggregation;

public class GroupTotalsTests(ITestOutputHelper output)
{
    private const int Sites = 6;

    [Fact]
    public void WithSharedWeather_TheIntervalsOfAYearAndOfAChange_KeepTheirCoverage()
    {
        int[] cameras = [1, 2, Sites];
        var trials = cameras
            .SelectMany(sitesPerCamera =>
                Enumerable.Range(0, 20).Select(i => (sitesPerCamera, Seed: (100 * sitesPerCamera) + i))
            )
            .AsParallel()
            .AsOrdered()
            .Select(each => Try(new SimulatedNetwork(each.Seed, Sites, each.sitesPerCamera)))
            .ToList();
        static double Share(IEnumerable<bool> flags) => flags.Average(flag => flag ? 1.0 : 0);
        var (years, changes) = (
            Share(trials.SelectMany(each => each.Years)),
            Share(trials.Select(each => each.Change))
        );
        var independent = Share(trials.TakeLast(20).SelectMany(each => each.Independent));
        output.WriteLine(
            $"Years {years:P0}, changes {changes:P0}, years with all sites out together, as if independent, {independent:P0}"
        );

        // Two standard errors either side of 90%.
        Assert.InRange(years, 0.845, 0.955);
        Assert.InRange(changes, 0.82, 0.98);

        // Where all sites are out together, adding their variances must miss that band, or this test could not fail.
        Assert.InRange(independent, 0, 0.845);
    }

    [Fact]
    public void Totals_AddUpOverSitesAndPeriods_AndNeverFallBelowTheCounts()
    {
        var filled = Fill(new SimulatedNetwork(1, 3, 1).Sites);
        var totals = Sum(filled).Select(total => total.Sum).ToList();

        Assert.Equal(
            filled[0].Totals.Select(total => (total.Period, total.Start)),
            totals.Select(total => (total.Period, total.Start))
        );
        Assert.All(totals, (total, i) =>
        {
            Assert.Equal(filled.Sum(site => site.Totals[i].Total!.Value.Mean), total.Total!.Value.Mean, 1e-6);
            Assert.InRange(total.Total.Value.Q05, total.Counted, total.Total.Value.Q95);
            Assert.Equal(total.Missing == 0, total.Total.Value.StandardError == 0);
        });
        Assert.Equal(
            (totals[^1].Total!.Value.Mean / totals[^2].Total!.Value.Mean) - 1,
            totals[^1].Change!.Share.Mean,
            1e-9
        );
    }

    [Fact]
    public void AGroupOfOneSite_HasThatSitesIntervals()
    {
        var filled = Fill(new SimulatedNetwork(2, 1, 1).Sites);
        static (double?, double?, double?) Figures(PeriodTotal total) =>
            (total.Total?.Q05, total.Total?.Q95, total.Change?.Share.Q95);

        Assert.Equal(filled[0].Totals.Select(Figures), Sum(filled).Select(total => Figures(total.Sum)));
    }

    [Fact]
    public void SitesThatStartOrEnd_AreCounted_AndMakeNoChange()
    {
        static CountSeries Steady(int year, int month, int days, double count) =>
            new(
                new TimeGrid(new LocalDateTime(year, month, 1, 0, 0), GridInterval.Day),
                Enumerable.Repeat<double?>(count, days)
            );

        var years = Sum(
                Fill([
                    Steady(2022, 1, 730, 10),
                    Steady(2022, 7, 549, 20),
                    Steady(2023, 1, 365, 40),
                    Steady(2022, 1, 400, 80),
                ])
            )
            .Where(total => total.Sum.Period == PeriodKind.Year)
            .ToList();

        Assert.Equal(
            [(3, 3650 + 3680 + 29200.0, false), (4, (70 * 365) + 2800, false)],
            years.Select(year => (year.Sites, year.Sum.Total!.Value.Mean, year.Sum.IsComplete))
        );
        Assert.Equal(
            (3, 0, 3650 + 3680 + 2800.0, false),
            (
                years[1].ComparedSites,
                years[1].Sum.Change!.Share.Mean,
                years[1].Sum.Change!.Current,
                years[1].Sum.Change!.IsWhole
            )
        );
    }

    private static (bool[] Years, bool Change, bool[] Independent) Try(SimulatedNetwork network)
    {
        static bool Covers(Estimate estimate, double truth) => estimate.Q05 <= truth && truth <= estimate.Q95;
        var filled = Fill(network.Sites);
        var years = Sum(filled).TakeLast(2).Select(total => total.Sum).ToList();
        double Deviation(int year) =>
            Math.Sqrt(filled.Sum(site => Math.Pow(site.Totals[^(2 - year)].Total!.Value.StandardError, 2)));
        return (
            [.. years.Select((year, i) => Covers(year.Total!.Value, network.Total(i)))],
            Covers(years[1].Change!.Share, (network.Total(1) / network.Total(0)) - 1),
            [.. years.Select((year, i) => Math.Abs(year.Total!.Value.Mean - network.Total(i)) <= 1.645 * Deviation(i))]
        );
    }

    private static FilledSeries[] Fill(CountSeries[] sites)
    {
        var donors = Array.ConvertAll(sites, site => Donor.Of(site));
        FillMethod MethodOf(int site) => FillMethod.Seasonal(donors.Where((_, other) => other != site).OfType<Donor>());
        return [.. sites.Select((site, i) => FilledSeries.Of(site, new() { Method = MethodOf(i), Seed = $"{i}" }))];
    }

    private static IReadOnlyList<GroupTotal> Sum(FilledSeries[] sites)
    {
        var group = new GroupTotals();
        Array.ForEach(sites, site => group.Add(SiteTotals.FromBytes(SiteTotals.Of(site).ToBytes())));
        return group.Totals();
    }
}
