using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Series;
using static ServerlessForecast.Core.Tests.Imputation.SimulatedYear;

namespace ServerlessForecast.Core.Tests.Imputation;

public class SeasonalFillTests
{
    private static readonly Stretch[] SingleDays =
    [
        .. Enumerable.Range(1, 40).Select(i => new Stretch(24 * 9 * i, 24 * ((9 * i) + 1))),
    ];

    [Fact]
    public void AYearsTotal_KeepsItsCoverage_With43PercentMissingInLongBlocks()
    {
        var years = Enumerable
            .Range(0, 120)
            .AsParallel()
            .Select(seed =>
            {
                var (counts, random, isMissing) = (Counts(seed, seed), new Random(seed + 1000), new bool[Hours]);
                for (var left = (int)(0.43 * Hours); left > 0;)
                {
                    var block = isMissing.AsSpan(random.Next(Hours - 1800), Math.Min(left, random.Next(300, 1800)));
                    left -= block.Count(false);
                    block.Fill(true);
                }

                var year = Fill(
                    Simulated.Hourly(counts.Select((count, t) => isMissing[t] ? double.NaN : count))
                ).Totals[^1];
                return (Truth: counts.Sum(), Estimate: year.Total!.Value, year.Counted);
            })
            .ToList();

        Assert.InRange(
            years.Average(year => year.Estimate.Q05 <= year.Truth && year.Truth <= year.Estimate.Q95 ? 1.0 : 0),
            0.84,
            0.97
        );
        Assert.Equal(
            1,
            years.Sum(year => year.Estimate.Mean - year.Counted) / years.Sum(year => year.Truth - year.Counted),
            0.03
        );
    }

    [Fact]
    public void ALongOutage_IsFarLessCertainThanItsHoursWouldAddUpTo()
    {
        var filled = Fill(Simulated.Hourly(Counts(1, 1)).Without([new Stretch(3000, 5000)]));

        var ifIndependent = Math.Sqrt(filled.Outages().Sum(step => step.StandardError * step.StandardError));

        Assert.True(filled.GapTotals().Single().StandardError > 3 * ifIndependent);
    }

    [Fact]
    public void AGap_TakesItsLevelFromBothSides()
    {
        var counts = Simulated.From(2, 6000, hour => hour < 3000 ? 4 : 16);

        var steps = Fill(Simulated.Hourly(counts).Without([new Stretch(2500, 3500)])).Outages();

        Assert.InRange(steps.Take(48).Average(step => step.Mean), 3.6, 5.5);
        Assert.InRange(steps.TakeLast(48).Average(step => step.Mean), 13, 17.5);
    }

    [Fact]
    public void ASiteWithTheSameWeather_Helps_AndAnUnrelatedOneChangesNothing()
    {
        var counts = Counts(3, 3);
        var series = Simulated.Hourly(counts).Without(SingleDays);
        double Error(params Donor[] donors) =>
            Fill(series, FillMethod.Seasonal(donors))
                .GapTotals()
                .Zip(SingleDays, (gap, day) => Math.Abs(gap.Mean - counts[day.Start..day.End].Sum()))
                .Sum();

        var alone = Error();

        Assert.True(Error(AsDonor(Simulated.Hourly(Counts(4, 3)))) < 0.8 * alone);
        Assert.Equal(alone, Error(AsDonor(Simulated.Hourly(Counts(5, 5)))));
    }

    [Fact]
    public void TheOtherDirectionOfACamera_IsKnownToFailWithIt()
    {
        var (series, twin) = (Simulated.Hourly(Counts(3, 3)).Without(SingleDays), Simulated.Hourly(Counts(4, 3)));

        Assert.Null(AsDonor(twin.Without(SingleDays)).For(series));
        Assert.NotNull(AsDonor(twin.Without([new Stretch(0, 5000)])).For(series));
    }

    [Fact]
    public void ASeasonThatWasMissed_IsTakenFromOtherYears()
    {
        static double Mean(int day) => day % 365 is > 150 and < 220 ? 300 : 100;
        var grid = new TimeGrid(new(2020, 1, 1, 0, 0), GridInterval.Day);
        var series = new CountSeries(grid, Simulated.From(6, 4 * 365, Mean, 0.02).Select(count => (double?)count));
        var gap = new Stretch(365 + 120, 365 + 250);

        Assert.Equal(1, Fill(series.Without([gap])).GapTotals().Single().Mean / gap.Steps().Sum(Mean), 0.1);
    }

    [Fact]
    public void HoursThatWereNeverObserved_AreUncertainAndNamed()
    {
        var whole = Simulated.Hourly(Simulated.From(7, 2400, _ => 5));
        var (blind, scattered) = (
            whole.Without(Enumerable.Range(0, 100).Select(day => new Stretch((24 * day) + 3, (24 * day) + 4))),
            whole.Without(
                Enumerable
                    .Range(0, 100)
                    .Select(day => new Stretch((24 * day) + (day % 23), (24 * day) + (day % 23) + 1))
            )
        );

        Assert.True(Fill(blind).LastYear().StandardError > 5 * Fill(scattered).LastYear().StandardError);
        Assert.Equal([3], Fill(blind).Totals[^1].Unseen.Hours);
        Assert.Equal([2], Fill(whole.Without([new Stretch(700, 1500)])).Totals[^1].Unseen.Months);
        Assert.Same(UnseenTimes.None, Fill(scattered).Totals[^1].Unseen);
    }

    [Fact]
    public void AClosure_EmptiesTheGapsInsideIt_AndNoOthers()
    {
        var counts = Simulated.From(8, 6000, hour => hour is > 2000 and < 3000 ? 0 : 5);

        var gaps = Fill(Simulated.Hourly(counts).Without([new(2400, 2424), new(3048, 3072)])).GapTotals();

        Assert.InRange(gaps[0].Mean, 0, 1);
        Assert.InRange(gaps[1].Mean, 108, 132);
    }

    [Fact]
    public void AmongManySites_EachIsMatchedWithItsOwnRegion()
    {
        var random = new Random(9);
        float[] Days() => [.. Enumerable.Range(0, 365).Select(_ => random.NextSingle() - 0.5f)];
        float[][] weather = [.. Enumerable.Range(0, 8).Select(_ => Days())];
        int[] regions = [.. Enumerable.Range(0, 600).Select(_ => random.Next(weather.Length))];

        var shortlists = DonorMatching.Shortlists([
            .. regions.Select(region => new DonorSignature(0, weather[region].Zip(Days(), (a, b) => a + b).ToArray())),
        ]);

        Assert.All(shortlists.Index(), each =>
        {
            Assert.DoesNotContain(each.Index, each.Item);
            Assert.InRange(
                each.Item.Count(other => regions[other] == regions[each.Index]),
                3,
                DonorMatching.MostCandidates
            );
        });
    }

    private static Donor AsDonor(CountSeries series) => Donor.FromBytes(Donor.Of(series)!.ToBytes());
}
