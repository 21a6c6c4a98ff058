using MathNet.Numerics.Statistics;
using NodaTime;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>A day far from the weeks on both sides: a festival, a storm, or a holiday that nobody listed.</summary>
/// <param name="Usual">The level of the days around it.</param>
/// <param name="Factor">How many times that it was.</param>
internal readonly record struct EventDay(double Usual, double Factor);

/// <summary>
/// A factor that a day may have had. Whatever chance a day's factors leave over is for a factor of 1.
/// </summary>
/// <param name="IsExpected">Whether it enters the expected count, and not only the interval.</param>
internal readonly record struct PossibleFactor(double Factor, double Chance, bool IsExpected = true);

/// <summary>
/// A site's event days: additive outliers, found by a running median and its median absolute deviation. They say
/// nothing of the days next to them, so the level is fitted without them, and they come back into the fill as what they
/// are: on their dates if they recur each year, and otherwise by chance.
/// </summary>
/// <remarks>The constants were chosen on hidden stretches of the sets in docs/benchmarks.md, "Yearly totals".</remarks>
internal sealed class Events
{
    /// <summary>
    /// The counted days on each side that set the usual level. Their median withstands a week of events.
    /// </summary>
    private const int Reach = 15;

    /// <summary>
    /// An event lies this many robust deviations from the usual level, and as many of counting noise again.
    /// </summary>
    private const double Deviations = 4;

    // It also differs by this factor. A short record knows its weekly pattern too poorly for any but a large rise.
    private const double LeastFactor = 1.2;
    private const double LeastRiseIfShort = 2.5;
    private const int ShortDays = 150;

    /// <summary>Most events keep their weekday, so one recurs if another year has one within this many days.</summary>
    private const int MostDaysOff = 7;

    /// <summary>The median absolute deviation of a standard normal variable.</summary>
    private const double NormalMad = 0.6745;

    /// <summary>A rise needs this many events more, so that one party at a quiet site is none.</summary>
    private const double SpareEvents = 5;

    // A day that is all but empty stays as it is: its counts are too few to scale back up.
    private const double LeastDropCount = 30;
    private const double DeepestDrop = 10;

    private readonly Dictionary<int, EventDay> found = [];
    private readonly Tally[] days;
    private readonly LocalDate first;
    private readonly int[] counted;

    /// <param name="days">Each day's counts against its usual shape; zero where it has none.</param>
    /// <param name="first">The date of day 0.</param>
    public Events(Tally[] days, LocalDate first)
    {
        (this.days, this.first) = (days, first);
        counted = [.. Enumerable.Range(0, days.Length).Where(IsCounted)];
        double[] ratios = [.. counted.Select(d => days[d].Counted / days[d].Expected)];
        double Side(int from, int to) =>
            to - from < Reach / 3 ? double.NaN : ArrayStatistics.MedianInplace(ratios[from..to]);

        // A day must stand out from both sides, so that the first days of a new level or a new season are no events.
        var sides = ratios
            .Select(
                (_, i) =>
                    (
                        Before: Side(Math.Max(0, i - Reach), i),
                        After: Side(i + 1, Math.Min(ratios.Length, i + 1 + Reach))
                    )
            )
            .Select(each =>
                (Low: double.MinNumber(each.Before, each.After), High: double.MaxNumber(each.Before, each.After))
            )
            .ToList();
        var spread =
            ratios
                .Zip(sides, (ratio, side) => Math.Abs(Math.Log(ratio / side.High)))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Median() / NormalMad;
        var isShort = counted.Length < ShortDays;
        var least = Math.Max(isShort ? LeastRiseIfShort : LeastFactor, Math.Exp(Deviations * spread));
        foreach (var (i, d) in counted.Index())
        {
            var (count, (low, high)) = (days[d].Counted, sides[i]);
            var (floor, ceiling) = (low * days[d].Expected / least, high * days[d].Expected * least);
            if (high > 0 && count > ceiling + (Deviations * Math.Sqrt(ceiling)) + SpareEvents)
            {
                found[d] = new EventDay(high, ratios[i] / high);
            }
            else if (
                !isShort
                && count < floor - (Deviations * Math.Sqrt(floor))
                && count > LeastDropCount
                && ratios[i] > low / DeepestDrop
            )
            {
                found[d] = new EventDay(low, ratios[i] / low);
            }
        }
    }

    public static Events None { get; } = new([], default);

    public bool IsEmpty => found.Count == 0;

    /// <summary>Those that do not recur, the largest first.</summary>
    private EventDay[] ByChance =>
        field ??= [
            .. found.Where(each => !Recurs(each.Key)).Select(each => each.Value).OrderByDescending(each => each.Factor),
        ];

    /// <summary>The expected factor.</summary>
    public static double Mean(PossibleFactor[] possible) =>
        1 + possible.Where(each => each.IsExpected).Sum(each => each.Chance * (each.Factor - 1));

    public static double Draw(PossibleFactor[] possible, Random random)
    {
        var left = possible.Length == 0 ? 1 : random.NextDouble();
        foreach (var (factor, chance, _) in possible)
        {
            if ((left -= chance) < 0)
            {
                return factor;
            }
        }

        return 1;
    }

    /// <summary>1 on an ordinary day.</summary>
    public double FactorOn(int day) => found.TryGetValue(day, out var own) ? own.Factor : 1;

    /// <param name="level">The day's usual level. An event never adds more than it did where it was counted.</param>
    public PossibleFactor[] Possible(int day, double level)
    {
        if (IsEmpty || IsCounted(day))
        {
            return found.TryGetValue(day, out var own) ? [new(own.Factor, 1)] : [];
        }

        PossibleFactor Like(EventDay other, int among) =>
            new(
                other.Factor < 1 ? other.Factor : 1 + ((other.Factor - 1) * Math.Min(1, other.Usual / level)),
                1.0 / among
            );

        // An event keeps its date if two years show that, and otherwise its weekday. Then this year's may have been
        // counted.
        var byDate = OtherYears(day).Count(other => found.ContainsKey(other.Date)) > 1;
        int[] same = [.. OtherYears(day).Select(other => byDate ? other.Date : other.Weekday).Where(IsCounted)];
        PossibleFactor[] yearly =
        [
            .. from d in same
            where found.ContainsKey(d) && (byDate || (Recurs(d) && !KeepsDate(d) && !HasAlikeNear(day, d)))
            select Like(found[d], same.Length),
        ];

        // One festival shows what can happen, but gives no rate to expect it at.
        return yearly.Length > 0
            ? yearly
            :
            [
                .. ByChance.Select(
                    (other, i) => Like(other, counted.Length) with { IsExpected = i > 0 || other.Factor < 1 }
                ),
            ];
    }

    private bool IsCounted(int day) => day >= 0 && day < days.Length && days[day].Expected > 0;

    /// <summary>Whether an event near a day goes the same way as another, up or down.</summary>
    private bool HasAlikeNear(int day, int other) =>
        Enumerable
            .Range(day - MostDaysOff, (2 * MostDaysOff) + 1)
            .Any(near => (FactorOn(near) - 1) * (FactorOn(other) - 1) > 0);

    private bool Recurs(int day) => OtherYears(day).Any(other => HasAlikeNear(other.Date, day));

    private bool KeepsDate(int day) => OtherYears(day).Any(other => found.ContainsKey(other.Date));

    /// <summary>In each other year, the day of the same date, and the nearest to it on the same weekday.</summary>
    private IEnumerable<(int Date, int Weekday)> OtherYears(int day) =>
        from years in Enumerable.Range(-(days.Length / 365), (2 * (days.Length / 365)) + 1)
        where years != 0
        let date = Period.DaysBetween(first, first.PlusDays(day).PlusYears(years))
        select (date, day + (7 * (int)Math.Round((date - day) / 7.0)));
}
