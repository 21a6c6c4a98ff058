using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Core.Tests.Covariates;

public class WeatherFillTests
{
    [Theory]
    [InlineData(30, 10)]
    [InlineData(10, 30)]
    public void AnOutage_IsFilledByItsOwnWeather_AndNotByThatOfItsEdges(double inside, double around)
    {
        var outage = new Stretch(2400, 2640);
        double Ratio(int seed)
        {
            var weather = new SimulatedWeather(seed, 200).With(93, 24, around).With(100, 10, inside);
            var total = FilledSeries.Of(weather.Series(weather.Counts()).Without([outage])).Gaps.Single().Total!.Value;
            return total.Mean / outage.Steps().Sum(weather.Mean);
        }

        // One ramp's ratio has a deviation of 0.08. Filling by the edges would give 5 or 0.2.
        Assert.Equal(1, Enumerable.Range(0, 10).Average(Ratio), 0.07);
    }

    [Fact]
    public void Totals_AreCovered_WhetherOrNotTheWeatherStationWasOutToo()
    {
        Stretch[] outages =
        [
            new(24 * 30, 24 * 32),
            new(24 * 60, 24 * 67),
            new(24 * 100, 24 * 114),
            new(24 * 150, 24 * 154),
        ];
        var (known, unknown) = (new List<(Estimate, double)>(), new List<(Estimate, double)>());
        for (var seed = 0; seed < 25; seed++)
        {
            var weather = new SimulatedWeather(seed, 180);
            var counts = weather.Counts();
            IEnumerable<(Estimate, double)> Filled(Func<int, bool>? isKnown) =>
                FilledSeries
                    .Of(weather.Series(counts, isKnown).Without(outages))
                    .Gaps.Select(gap => (gap.Total!.Value, gap.Steps.Steps().Sum(t => counts[t]!.Value)));
            known.AddRange(Filled(null));
            unknown.AddRange(Filled(t => !outages.Any(outage => t >= outage.Start && t < outage.End)));
        }

        static double Coverage(List<(Estimate Total, double Truth)> gaps) =>
            gaps.Average(gap => gap.Total.Q05 <= gap.Truth && gap.Truth <= gap.Total.Q95 ? 1.0 : 0);
        static double Error(List<(Estimate Total, double Truth)> gaps) =>
            gaps.Sum(gap => Math.Abs(gap.Total.Mean - gap.Truth));

        // Two standard errors on each side of 90%, for 100 gaps.
        Assert.InRange(Coverage(known), 0.84, 0.96);
        Assert.InRange(Coverage(unknown), 0.84, 0.96);
        Assert.InRange(Error(known) / Error(unknown), 0, 0.7);
    }
}
