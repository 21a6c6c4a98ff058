using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

public class BinarTests
{
    private static readonly string[] Rhos = ["rho_11", "rho_12", "rho_21", "rho_22"];
    private static readonly double[] Linked = [0.3, 0.4, 0.15, 0.5];

    [Theory]
    [InlineData(0.3, 0.4, 0.15, 0.5, false)]
    [InlineData(0.3, 0.4, 0.15, 0.5, true)]
    [InlineData(0.1, 0.7, 0, 0.2, false)]
    [InlineData(0.2, 1.5, 0.1, 0.3, false)]
    public void PlantedLagMatrix_IsRecovered(double a, double b, double c, double d, bool hasOutages)
    {
        var (ours, theirs) = Pair(1, 16_000, [a, b, c, d]);
        if (hasOutages)
        {
            ours = Simulated.WithOutages(ours);
            theirs = [.. theirs.Select((count, t) => t % 900 < 200 ? double.NaN : count)];
        }

        var fit = With(ours, ("other", theirs)).Fit("binar");

        foreach (var (name, planted) in Rhos.Zip([a, b, c, d]))
        {
            Assert.Equal(planted, fit.Value(name), 0.04 * Math.Max(1, planted));
        }
    }

    [Fact]
    public void StandardErrors_MatchTheSpreadOfEstimates()
    {
        Parameter[] estimates =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(seed => Pair(seed, 1500, Linked))
                .Select(pair => With(pair.Ours, ("other", pair.Theirs)).Fit("binar").Parameter("rho_12")),
        ];

        var spread = Math.Sqrt(estimates.Average(each => Math.Pow(each.Value - Linked[1], 2)));
        Assert.InRange(estimates.Average(each => each.StandardError!.Value) / spread, 0.75, 1.25);
    }

    [Fact]
    public void AmongCandidates_TheLinkedOneIsNamed()
    {
        var (ours, theirs) = Pair(2, 2000, Linked);

        var fit = With(ours, [.. Strangers(), ("silent", new double[2000]), ("linked", theirs)]).Fit("binar");

        Assert.Equal(["partner_linked"], PartnersOf(fit));
    }

    [Fact]
    public void SharingOnlyASeason_MakesNoPartnerUnlessAsked()
    {
        var ours = Pair(3, 2000, Linked).Ours;

        var fit = With(ours, Strangers()).Fit("binar");

        Assert.Empty(PartnersOf(fit));
        Assert.Equal(ours.Fit("binar").Parameters, fit.Parameters);
        Assert.Single(PartnersOf(With(ours, Strangers()).Fit("binar", ("pairing", "always"))));
    }

    [Fact]
    public void Alone_ItKeepsItsLagAndTheDailyCycle()
    {
        var fit = Pair(4, 168 * 60, [0.5, 0, 0, 0]).Ours.Fit("binar");

        // The true mean follows m(t) = arrivals(t) + 0.5 m(t − 1).
        var mean = 0.0;
        double[] expected = [.. Enumerable.Range(0, 168).Select(t => mean = Arrivals(t) + (0.5 * mean))];
        Assert.Equal(0.5, fit.Value("rho_11"), 0.03);
        Fits.AssertClose(expected[^24..], fit.Forecast(168).TakeLast(24).Select(each => each.Mean), 0.6);
    }

    [Fact]
    public void APartnersLastCount_MovesTheForecastByPowersOfTheMatrix()
    {
        var (ours, theirs) = Pair(5, 2000, Linked);
        var fit = With(ours, ("other", theirs)).Fit("binar");
        var rho = Array.ConvertAll(Rhos, fit.Value);

        var moved = fit.Predict(With(ours, ("other", [.. theirs[..^1], theirs[^1] + 10])).Extend(2), 2000);

        Fits.AssertClose(
            [10 * rho[1], 10 * ((rho[0] * rho[1]) + (rho[1] * rho[3]))],
            moved.Zip(fit.Forecast(2), (after, before) => after.Mean - before.Mean),
            1e-9
        );
    }

    [Fact]
    public void Variances_MatchTheErrorsAtShortAndLongLeads()
    {
        var (ours, theirs) = Pair(6, 12_000, Linked);
        var fit = With(ours, ("other", theirs)).Fit("binar");

        foreach (var period in new[] { 1, 13 })
        {
            double[] Seen(double[] counts) => [.. counts.Select((count, t) => t % period == 0 ? count : double.NaN)];
            var predictions = fit.Predict(With(Seen(ours), ("other", Seen(theirs))), 0);
            var squares = predictions.Select((each, t) => Math.Pow(each.Mean - ours[t], 2)).Sum();
            Assert.InRange(predictions.Sum(each => each.Variance) / squares, 0.85, 1.15);
        }
    }

    [Fact]
    public void APartnersValuesAfterTheCutoff_ChangeNothing()
    {
        var (ours, theirs) = Pair(7, 1024, Linked);
        double[] Forecasts(int changedFrom)
        {
            var series = With(ours, ("other", [.. theirs.Select((count, t) => t < changedFrom ? count : count + 30)]));
            var backtest = new CrossValidation(ModelCatalog.Create("binar"), series, new([24], 1, 1)).Run(24);
            return [.. backtest.Folds[0].Forecasts.SelectMany(each => new[] { each.Mean, each.Variance })];
        }

        Assert.Equal(Forecasts(1024), Forecasts(1000));
        Assert.NotEqual(Forecasts(1024), Forecasts(999));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void APrediction_UsesOnlyThePartnersCountsBeforeIt(bool isInAnOutage)
    {
        var (ours, theirs) = Pair(8, 1020, Linked);
        ours = [.. ours.Select((count, t) => isInAnOutage && t >= 1000 ? double.NaN : count)];
        var fit = With(ours, ("other", theirs)).Take(1000).Fit("binar");
        double[] Means(double[] other) =>
            [.. fit.Predict(With(ours, ("other", other)), 1000).Select(each => each.Mean)];

        var (original, changed) = (Means(theirs), Means([.. theirs.Select((count, t) => t < 1010 ? count : 50)]));

        Assert.Equal(original[..11], changed[..11]);
        Assert.True(changed[11] > original[11] + 10);
    }

    [Fact]
    public void AwkwardPartners_GiveSoundForecasts()
    {
        foreach (var ours in AwkwardSeries.All.Values.Where(counts => counts.Any(double.IsFinite)))
        {
            foreach (var theirs in AwkwardSeries.All.Values)
            {
                var model = ModelCatalog.Create("binar", new Dictionary<string, string> { ["pairing"] = "always" });
                var fit = GuardedFit.Of(model, With(ours, ("other", theirs))).Model;

                Assert.All(fit.Parameters, each =>
                    Assert.True(double.IsFinite(each.Value + (each.StandardError ?? 0)))
                );
                Assert.All(fit.Forecast(6), each => Assert.InRange(each.Mean, 0, 1e11));
            }
        }
    }

    private static double Arrivals(int hour) => 1.5 + Math.Sin(Math.Tau * hour / 24);

    /// <summary>The paper's process: each count leaves a geometric number of counts in the next step.</summary>
    private static (double[] Ours, double[] Theirs) Pair(int seed, int length, double[] rho)
    {
        var (random, ours, theirs) = (new Random(seed), new double[length], new double[length]);
        double Thin(double weight, double count) =>
            weight * count == 0 ? 0 : Simulated.Draw(random, weight * count, 1 / count);
        for (var t = 1; t < length; t++)
        {
            ours[t] = Thin(rho[0], ours[t - 1]) + Thin(rho[1], theirs[t - 1]) + Simulated.Draw(random, Arrivals(t));
            theirs[t] =
                Thin(rho[2], ours[t - 1]) + Thin(rho[3], theirs[t - 1]) + Simulated.Draw(random, Arrivals(t + 2));
        }

        return (ours, theirs);
    }

    private static (string, double[])[] Strangers() =>
        [.. Enumerable.Range(100, 6).Select(seed => ($"stranger {seed}", Pair(seed, 2000, Linked).Theirs))];

    private static CountSeries With(double[] ours, params (string Site, double[] Counts)[] partners) =>
        Simulated.Hourly(ours).WithPartners(partners.Select(each => (each.Site, Simulated.Hourly(each.Counts))));

    private static IEnumerable<string> PartnersOf(FittedModel fit) =>
        fit.Parameters.Select(each => each.Name).Where(name => name.StartsWith("partner_", StringComparison.Ordinal));
}
