using NodaTime;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Evaluation;

public class FixedCutoffTests
{
    private static readonly Scheme Latest = Scheme.For(GridInterval.Hour);
    private static readonly Scheme Fixed = Latest with { Cutoffs = Cutoffs.Fixed };

    [Theory]
    [InlineData("15min")]
    [InlineData("1h")]
    [InlineData("1d")]
    [InlineData("1w")]
    [InlineData("1mo")]
    public void CountsAtEitherEnd_MoveNoCutoff(string name)
    {
        var interval = GridInterval.Parse(name);
        var scheme = Scheme.For(interval) with { Cutoffs = Cutoffs.Fixed };
        var grid = new TimeGrid(
            new LocalDateTime(2024, 1, 1, 0, 0),
            interval,
            DateTimeZoneProviders.Tzdb["Europe/Berlin"]
        );
        var (length, horizon) = (
            (3 * interval.Season) + ((scheme.Folds + 2) * scheme.Step) + scheme.Horizons[^1],
            scheme.Horizons[^1]
        );
        int[] Ends(int first, int end) =>
            [
                .. scheme
                    .TrainingLengths(
                        new CountSeries(grid.StartingAt(first), Enumerable.Repeat<double?>(1, end - first)),
                        horizon
                    )
                    .Select(each => first + each),
            ];

        var before = Ends(0, length);

        Assert.Equal(Enumerable.Range(0, scheme.Folds).Select(fold => before[0] + (fold * scheme.Step)), before);
        Assert.InRange(length - horizon - before[^1], 0, scheme.Step - 1);
        Assert.Equal(before, Ends(-5, length));
        Assert.Equal(before, Ends(0, before[^1] + horizon));
        Assert.Equal(before, Ends(0, before[^1] + horizon + scheme.Step - 1));
        Assert.Equal([.. before[1..], before[^1] + scheme.Step], Ends(0, before[^1] + horizon + scheme.Step));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(300)]
    [InlineData(850)]
    public void AShortHistory_TakesTheLatest(int length)
    {
        var series = Simulated.Hourly(new double[length]);

        Assert.Equal(Latest.TrainingLengths(series, 12), Fixed.TrainingLengths(series, 12));
        Assert.Equal(length, Fixed.TestedLength(series));
    }

    [Fact]
    public void TheTestedLength_EndsWithTheLastFold()
    {
        var series = Simulated.Hourly(new double[3000]);

        Assert.Equal(
            (Fixed.TrainingLengths(series, 12)[^1] + 168, 3000),
            (Fixed.TestedLength(series), Latest.TestedLength(series))
        );
    }

    [Fact]
    public void ADigest_FollowsWhatAFoldCanSee_AndNothingLater()
    {
        static string Digest(int count = -1, int rain = -1, int outage = 299, int partner = -1) =>
            SeriesDigest.Of(
                new CountSeries(Simulated.Hours, Ones(count), covariates: [new Covariate("rain", Ones(rain))])
                    .Without([new Stretch(outage, outage + 1)])
                    .WithPartners([("other", new CountSeries(Simulated.Hours, Ones(partner)))]),
                100,
                ahead: 10
            );

        static IEnumerable<double?> Ones(int but) => Enumerable.Range(0, 300).Select(t => (double?)(t == but ? 2 : 1));

        Assert.Equal(Digest(), Digest(count: 100, rain: 134, outage: 134, partner: 100));
        Assert.Distinct([Digest(), Digest(count: 99), Digest(rain: 133), Digest(outage: 105), Digest(partner: 99)]);
    }
}
