using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Clustering;

/// <summary>A site that opens on a Monday, six weeks after its partners, and has counted to Friday.</summary>
public class ClusterModelTests
{
    private const int Week = 168;
    private const int Opening = 6 * Week;
    private const int Cutoff = Opening + (5 * 24);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ANewSite_GetsTheWeekendOfItsKind_AtItsOwnLevel(int kind)
    {
        double Mean(int t) => 7 * SimulatedKinds.Mean(kind, t);

        var fit = Fit(NewSite(Mean));

        Assert.InRange(Ratio(fit.Forecast(48), Mean), 0.8, 1.2);
        Assert.InRange(
            fit.Parameters.Where(each => each.Name.StartsWith($"weight_{kind}", StringComparison.Ordinal))
                .Sum(each => each.Value),
            0.7,
            1
        );
        Assert.Contains("under two weeks", fit.Caveat, StringComparison.Ordinal);
    }

    [Fact]
    public void AStormInItsFirstDays_IsNotTakenForItsLevel()
    {
        static double Storm(int t) => t / 24 is >= 42 and < 45 ? 0.1 : 1;

        var forecast = Fit(NewSite(t => 10 * Storm(t) * SimulatedKinds.Mean(0, t), Storm)).Forecast(Week);

        Assert.InRange(Ratio(forecast, t => 10 * SimulatedKinds.Mean(0, t)), 0.75, 1.25);
    }

    [Fact]
    public void ASiteLikeNoOther_KeepsItsOwnHours()
    {
        static double Night(int t) => t % 24 is >= 22 or < 2 ? 20 : 0.01;

        var forecast = Fit(NewSite(Night)).Forecast(Week);

        Assert.InRange(forecast.Where((_, t) => Night(t) > 1).Average(step => step.Mean), 14, 26);
        Assert.InRange(forecast.Where((_, t) => Night(t) < 1).Average(step => step.Mean), 0, 0.5);
    }

    [Fact]
    public void WhatPartnersCountedAfterTheCutoff_ChangesNothing()
    {
        double[] Means(double later) =>
            [
                .. Fit(NewSite(t => SimulatedKinds.Mean(2, t), t => t < Cutoff - 24 ? 1 : later).Take(4 * 24))
                    .Forecast(Week)
                    .Select(step => step.Mean),
            ];

        Assert.Equal(Means(1), Means(9));
    }

    [Fact]
    public void PartnersThatStoppedBeforeItOpened_StillLendTheirWeek()
    {
        static double Mean(int t) => 7 * SimulatedKinds.Mean(2, t);

        Assert.InRange(Ratio(Fit(NewSite(Mean, partnersEnd: Opening - Week)).Forecast(48), Mean), 0.75, 1.25);
    }

    [Fact]
    public void Auto_LeansOnItAtANewSite()
    {
        var chosen = new ModelChoice().Forecast(
            NewSite(t => 3 * SimulatedKinds.Mean(2, t)),
            Scheme.For(GridInterval.Hour)
        );

        Assert.InRange(chosen.Weights.Last(each => each.Member == ModelChoice.Clusters).Weight, 0.5, 1);
    }

    [Fact]
    public void WithoutPartners_TheMeanStandsIn() =>
        Assert.Contains(
            "no other site",
            GuardedFit
                .Of(ModelCatalog.Create(ModelChoice.Clusters), Simulated.Hourly(Simulated.Ramp(1, 100)))
                .FallbackReason,
            StringComparison.Ordinal
        );

    [Fact]
    public void APartnerOnAnotherGrid_IsRefused()
    {
        var daily = new CountSeries(Simulated.Hours.Coarsened(GridInterval.Day), [1, 2]);

        Assert.Throws<ArgumentException>(() => Simulated.Hourly([1, 2]).WithPartners([("daily", daily)]));
    }

    private static FittedModel Fit(CountSeries site) => ModelCatalog.Create(ModelChoice.Clusters).Fit(site);

    private static double Ratio(IReadOnlyList<CountDistribution> forecast, Func<int, double> mean) =>
        forecast.Sum(step => step.Mean) / Enumerable.Range(Cutoff, forecast.Count).Sum(mean);

    /// <param name="weather">The factor on all the partners' counts.</param>
    private static CountSeries NewSite(
        Func<int, double> mean,
        Func<int, double>? weather = null,
        int partnersEnd = Cutoff + Week
    ) =>
        new CountSeries(
            Simulated.Hours.StartingAt(Opening),
            Simulated.From(99, Cutoff - Opening, t => mean(Opening + t), 0.05).Select(count => (double?)count)
        ).WithPartners(
            Enumerable
                .Range(0, 9)
                .Select(site =>
                    (
                        $"{site % 3}-{site}",
                        Simulated.Hourly(
                            Simulated.From(
                                site,
                                partnersEnd,
                                t => (2 + site) * (weather?.Invoke(t) ?? 1) * SimulatedKinds.Mean(site % 3, t),
                                0.05
                            )
                        )
                    )
                )
        );
}
