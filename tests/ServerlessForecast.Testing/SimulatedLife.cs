using System.Globalization;
using MathNet.Numerics.Distributions;

namespace ServerlessForecast.Testing;

/// <summary>A count as a logger wrote it; null in an outage.</summary>
public readonly record struct LoggedRow(DateTime Start, double? Count);

/// <summary>
/// One to three years of an imaginary site, drawn from a seed: a season, spells of weather, festivals, perhaps a shift
/// of level, closures, times that nobody watches, outages, and perhaps a logger that changes its interval.
/// </summary>
public sealed class SimulatedLife
{
    private static readonly DateTime Start = new(2021, 1, 1);

    private readonly Random random;
    private readonly List<string> traits = [];
    private readonly Dictionary<int, double> truth = [];
    private readonly List<LoggedRow> rows = [];

    public SimulatedLife(int seed)
    {
        random = new Random(seed);
        var days = (Start.AddYears(random.Next(1, 4)) - Start).Days;
        var (longer, shorter) = Pick<(int, int)>((1440, 1440), (1440, 1440), (60, 60), (1440, 60), (60, 30));
        var (change, isLongerFirst) = (random.Next(days / 4, 3 * days / 4), Has("longer steps first", 0.7));
        traits.Add($"steps of {longer} and {shorter} minutes");

        var (isShut, isOut, means) = (Season(days), Outages(days), DailyMeans(days));
        var hasNoRowsWhenShut = Has("no rows out of season", 0.5);
        var shutWeekday = Has("shut on Mondays", 0.15) ? DayOfWeek.Monday : (DayOfWeek?)null;
        var shutsAtNight = Has("shut at night", 0.25);
        var needsDaylight = longer < 1440 && Has("daylight only", 0.4);
        var skipsWeekends = Has("weekdays only", 0.15);
        var peak = 9 + (4 * random.NextDouble());
        double Shape(double hour) =>
            shutsAtNight && hour is < 7 or >= 19 ? 0 : 0.02 + Math.Exp(-Math.Pow((hour - peak) / 3.5, 2));
        var wholeDay = Enumerable.Range(0, 48).Sum(half => Shape(half / 2.0));
        for (var day = 0; day < days; day++)
        {
            var (date, minutes) = (Start.AddDays(day), day < change == isLongerFirst ? longer : shorter);
            var mean = isShut[day] || date.DayOfWeek == shutWeekday ? 0 : means[day];
            for (var minute = 0; minute < 1440; minute += minutes)
            {
                var rate = mean * Enumerable.Range(minute / 30, minutes / 30).Sum(half => Shape(half / 2.0)) / wholeDay;
                var count = rate > 0 ? Poisson.Sample(random, rate) : 0;
                var isUnwatched =
                    (isShut[day] && hasNoRowsWhenShut)
                    || (needsDaylight && minute / 60 is < 6 or >= 18)
                    || (skipsWeekends && date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday);
                if (!isUnwatched)
                {
                    truth[date.Year] = truth.GetValueOrDefault(date.Year) + count;
                    rows.Add(
                        new LoggedRow(date.AddMinutes(minute), isOut[day] || random.NextDouble() < 0.005 ? null : count)
                    );
                }
            }
        }
    }

    /// <summary>Those of the watched times, in order.</summary>
    public IReadOnlyList<LoggedRow> Rows => rows;

    /// <summary>For each year, what really came at the watched times.</summary>
    public IReadOnlyDictionary<int, double> Truth => truth;

    public static string Csv(string site, IEnumerable<LoggedRow> rows) =>
        SampleCsv.Header
        + string.Concat(
            rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{site},{row.Start:s},{row.Count}\n"))
        );

    public override string ToString() => string.Join(", ", traits);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Has(string trait, double chance)
    {
        var has = random.NextDouble() < chance;
        traits.AddRange(has ? [trait] : []);
        return has;
    }

    /// <summary>Whether each day is out of season. The dates move by a few days from year to year.</summary>
    private bool[] Season(int days)
    {
        var isShut = new bool[days];
        var (first, length) = (random.Next(20, 220), random.Next(45, 120));
        for (var year = days > 700 && Has("a season", 0.5) ? 0 : days; year < days; year += 365)
        {
            isShut.AsSpan(year + first + random.Next(-3, 4), length + random.Next(-3, 4)).Fill(true);
        }

        return isShut;
    }

    private bool[] Outages(int days)
    {
        var (isOut, share) = (new bool[days], 0.05 + (0.25 * random.NextDouble()));
        while (isOut.Count(each => each) < share * days)
        {
            var length = (int)Math.Pow(50, random.NextDouble());
            isOut.AsSpan(random.Next(days - length), length).Fill(true);
        }

        return isOut;
    }

    /// <summary>The season is no sine, and the weather has storms, so neither is how the fill models it.</summary>
    private double[] DailyMeans(int days)
    {
        var (level, peak, swing) = (5 * Math.Pow(60, random.NextDouble()), random.Next(365), 1.5 * random.NextDouble());
        var (weekend, spell) = (1 + random.NextDouble(), 0.0);
        var (shiftDay, shift) = Has("a shift of level", 0.3) ? (random.Next(days), Pick(0.5, 1.8)) : (0, 1);
        var festival = Has("a yearly festival", 0.3) ? random.Next(365) : -1;
        return
        [
            .. Enumerable
                .Range(0, days)
                .Select(day =>
                    level
                    * (1 + (swing * Math.Pow(Math.Cos(Math.PI * (day - peak) / 365), 4)))
                    * (Start.AddDays(day).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? weekend : 1)
                    * (day >= shiftDay ? shift : 1)
                    * (day % 365 == festival || random.NextDouble() < 0.002 ? 8 : 1)
                    * (random.NextDouble() < 0.04 ? 0.2 : 1)
                    * Math.Exp(spell = (0.6 * spell) + Normal.Sample(random, 0, 0.2))
                ),
        ];
    }
}
