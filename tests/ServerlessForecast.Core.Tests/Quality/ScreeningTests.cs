using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Core.Tests.Imputation;

namespace ServerlessForecast.Core.Tests.Quality;

public class ScreeningTests
{
    [Fact]
    public void SoundRamps_BusyOrQuiet_AreHardlyEverFlagged()
    {
        var busy = Enumerable.Range(0, 20).Select(seed => SimulatedYear.Counts(seed, seed));
        var quiet = Enumerable
            .Range(0, 20)
            .Select(seed => Simulated.From(seed, 8760, hour => 0.03 * Simulated.RampMean(hour), 1));

        Assert.InRange(busy.Concat(quiet).Sum(counts => Flags(counts).Count), 0, 2);
    }

    [Theory]
    [InlineData(3000, 3120)]
    [InlineData(2000, 7000)]
    [InlineData(7000, 8760)]
    public void ADeadCounter_IsFoundHoweverLong(int start, int end)
    {
        var counts = SimulatedYear.Counts(1, 1);
        counts.AsSpan(start, end - start).Clear();
        counts.AsSpan(start + 40, 10).Fill(double.NaN);

        var flag = Assert.Single(Flags(counts));

        Assert.Equal(FlagKind.DeadCounter, flag.Kind);
        Assert.InRange(flag.Stretch.Start, start - 24, start);
        Assert.InRange(flag.Stretch.End, end, end + 24);
    }

    [Fact]
    public void WeeksOfNothingButZeros_AreADeadCounter() =>
        Assert.Equal(
            [new Flag(FlagKind.DeadCounter, new Stretch(0, 500), "Every count is 0.")],
            Flags(new double[500])
        );

    [Fact]
    public void ASeasonThatFadesToNothing_IsNotADeadCounter() =>
        Assert.DoesNotContain(
            Flags(
                Simulated.From(2, 8760, hour =>
                    Simulated.RampMean(hour) * Math.Pow(Math.Max(0, Math.Cos(Math.Tau * hour / 8760)), 3)
                )
            ),
            flag => flag.Kind == FlagKind.DeadCounter
        );

    [Fact]
    public void AStuckValueAndASpike_AreFound()
    {
        var counts = SimulatedYear.Counts(3, 3);
        counts.AsSpan(1000, 20).Fill(3);
        counts[5000] = 250;

        Assert.Equal(
            [(FlagKind.StuckValue, new Stretch(1000, 1020)), (FlagKind.Spike, new Stretch(5000, 5001))],
            Flags(counts).Select(flag => (flag.Kind, flag.Stretch))
        );
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(3)]
    public void ALastingShift_IsFoundWithinDays(double factor)
    {
        var flag = Assert.Single(
            Flags(Simulated.From(4, 8760, hour => 3 * Simulated.RampMean(hour) * (hour < 4800 ? 1 : factor), 0.2))
        );

        Assert.Equal(FlagKind.LevelShift, flag.Kind);
        Assert.InRange(flag.Stretch.Start, 4800 - 72, 4800 + 72);
    }

    private static IReadOnlyList<Flag> Flags(double[] counts) => Screening.Of(Simulated.Hourly(counts));
}
