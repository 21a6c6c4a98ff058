using System.Globalization;
using MathNet.Numerics.Distributions;

namespace ServerlessForecast.Cli.Demo;

/// <summary>The demo's files: two years at three ramps, a group of two, a closure and the wind.</summary>
internal static class SimulatedCoast
{
    public const int FirstYear = SimulatedRamp.DemoYear - 1;

    /// <summary>The first year has this much more of its hours empty, so that there is a change to find.</summary>
    private const double Quieter = 0.02;

    /// <summary>The wind is known for this many days after the counts, as it is from a weather forecast.</summary>
    private const int DaysAhead = 8;

    private static readonly SimulatedRamp Repaired = SimulatedRamp.All[^1] with
    {
        Closure = (new DateOnly(SimulatedRamp.DemoYear, 6, 9), new DateOnly(SimulatedRamp.DemoYear, 6, 29)),
    };

    public static IEnumerable<SimulatedRamp> RampYears =>
        [
            .. SimulatedRamp.All.Select(ramp =>
                ramp with
                {
                    Year = FirstYear,
                    Seed = ramp.Seed + SimulatedRamp.All.Count,
                    ZeroShare = ramp.ZeroShare + Quieter,
                }
            ),
            .. SimulatedRamp.All.SkipLast(1),
            Repaired,
        ];

    public static string Groups => $"group,site\nopen coast,{SimulatedRamp.All[0].Name}\nopen coast,{Repaired.Name}\n";

    public static string Closures =>
        $"site,start,end\n{Repaired.Name},{Repaired.Closure?.First:O},{Repaired.Closure?.Last:O}\n";

    /// <summary>In knots for each day. It explains most of the weather that the ramps share.</summary>
    public static string Wind()
    {
        var (random, start) = (new Random(1), new DateOnly(FirstYear, 1, 1));
        double[] WeatherIn(int year) => (Repaired with { Year = year }).Weather();
        double[] days =
        [
            .. WeatherIn(FirstYear),
            .. WeatherIn(SimulatedRamp.DemoYear),
            .. WeatherIn(SimulatedRamp.DemoYear + 1)[..DaysAhead],
        ];
        var rows = days.Select(
            (weather, day) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{start.AddDays(day):O},{Math.Abs(Normal.Sample(random, 13 - (9 * weather), 1.5)):0}\n"
                )
        );
        return string.Concat(rows.Prepend("date,wind\n"));
    }
}
