using System.Globalization;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace ServerlessForecast.Cli.Demo;

/// <summary>
/// A seeded year of hourly launches, with the shares of zeros and of outages that Afrifa-Yamoah and Mueller (2022)
/// report for their three ramps.
/// </summary>
/// <param name="PeakDay">The day of the year on which the boating season peaks.</param>
/// <param name="NightShare">The rate at night, as a share of the morning peak's.</param>
internal sealed record SimulatedRamp(
    string Name,
    int Seed,
    double ZeroShare,
    double MissingShare,
    int PeakDay,
    double NightShare
)
{
    public const int DemoYear = 2025;

    /// <summary>Western Australia's public holidays, as month and day. Other years borrow those of 2025.</summary>
    private static readonly int[] Holidays2024 = [101, 126, 304, 329, 331, 401, 425, 603, 923, 1225, 1226];
    private static readonly int[] Holidays2025 = [101, 127, 303, 418, 421, 425, 602, 929, 1225, 1226];

    public static IReadOnlyList<SimulatedRamp> All { get; } =
    [
        new("simulated-north", Seed: 1, ZeroShare: 0.47, MissingShare: 0.43, PeakDay: 200, NightShare: 0.02),
        new("simulated-south", Seed: 2, ZeroShare: 0.55, MissingShare: 0, PeakDay: 30, NightShare: 0.01),
        new("simulated-west", Seed: 3, ZeroShare: 0.76, MissingShare: 0.08, PeakDay: 130, NightShare: 0.01),
    ];

    public int Year { get; init; } = DemoYear;

    /// <summary>The days on which it was shut, and so counted zeros.</summary>
    public (DateOnly First, DateOnly Last)? Closure { get; init; }

    private DateTime Start => new(Year, 1, 1);

    private int Days => DateTime.IsLeapYear(Year) ? 366 : 365;

    private int Hours => 24 * Days;

    public string ToCsv()
    {
        var csv = new StringBuilder("site,timestamp,count\n");
        foreach (var (hour, count) in Counts().Index())
        {
            var (time, date) = (Start.AddHours(hour), DateOnly.FromDateTime(Start.AddHours(hour)));
            var isShut = date >= Closure?.First && date <= Closure?.Last;
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{Name},{time:yyyy-MM-dd'T'HH:mm},{(isShut ? 0 * count : count)}\n"
            );
        }

        return csv.ToString();
    }

    /// <summary>
    /// The log of a factor for each day, the same at every ramp: spells of weather, and a few storms.
    /// </summary>
    public double[] Weather()
    {
        var (random, spell) = (new Random(DemoYear - Year), 0.0);
        return
        [
            .. Enumerable
                .Range(0, Days)
                .Select(_ =>
                    (spell = (0.6 * spell) + Normal.Sample(random, 0, 0.3)) - (random.NextDouble() < 0.05 ? 2 : 0)
                ),
        ];
    }

    private int?[] Counts()
    {
        var (random, weather) = (new Random(Seed), Weather());
        var isMissing = Outages(random);
        double[] shape =
        [
            .. Enumerable
                .Range(0, Hours)
                .Select(hour => Pattern(hour) * Math.Exp(weather[hour / 24]) * Gamma.Sample(random, 5, 5)),
        ];
        var level = Brent.FindRoot(
            scale => shape.Where((_, hour) => !isMissing[hour]).Average(rate => Math.Exp(-scale * rate)) - ZeroShare,
            0.01,
            100
        );
        return [.. shape.Select((rate, hour) => isMissing[hour] ? (int?)null : Poisson.Sample(random, level * rate))];
    }

    private double Pattern(int hour)
    {
        var time = Start.AddHours(hour);
        double Peak(double at, double width) => Math.Exp(-0.5 * Math.Pow((time.Hour - at) / width, 2));
        var day =
            (Year == 2024 ? Holidays2024 : Holidays2025).Contains((100 * time.Month) + time.Day) ? 2.4
            : time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 1.8
            : 1;
        var season = Math.Exp(0.5 * Math.Cos(Math.Tau * (time.DayOfYear - PeakDay) / Days));
        return (NightShare + Peak(7, 1.8) + (0.3 * Peak(13, 2.8))) * day * season;
    }

    /// <summary>Outages from an hour to two months, none of them on the first day or in the last two weeks.</summary>
    private bool[] Outages(Random random)
    {
        var isMissing = new bool[Hours];
        for (var left = (int)(MissingShare * Hours); left > 0;)
        {
            var length = Math.Min(left, (int)Math.Pow(1440, random.NextDouble()));
            var outage = isMissing.AsSpan(random.Next(24, Hours - 336 - length), length);
            left -= outage.Count(false);
            outage.Fill(true);
        }

        return isMissing;
    }
}
