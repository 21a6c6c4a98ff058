using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

internal enum InterventionKind
{
    /// <summary>A few days far from the level, as in a festival.</summary>
    Pulse,

    /// <summary>The first days of a new level.</summary>
    Shift,

    /// <summary>More days of zeros than chance would give.</summary>
    Closure,
}

/// <summary>Days whose volume lies far from that of the days before them.</summary>
/// <param name="Before">The level until then, without the season.</param>
/// <param name="Level">Their own.</param>
/// <param name="IsOngoing">Whether the history ends in them.</param>
internal sealed record Intervention(InterventionKind Kind, Stretch Days, double Before, double Level, bool IsOngoing)
{
    /// <summary>Shifts of different years are alike if their dates differ by no more days than this.</summary>
    public const int MostDaysOff = 10;

    /// <summary>Whether it is a shift that repeats last year's, or undoes the one before it.</summary>
    public bool IsExpected { get; init; }

    public double Factor => Level / Before;

    public bool IsRise => Level > Before;

    /// <summary>Whether a level lies nearer to the one before than to its own, on a log scale.</summary>
    public bool StartsFrom(double level) => level * level < Before * Level == IsRise;

    public static int DaysIn(int years) => (int)Math.Round(years * 365.25);

    /// <summary>Whether it goes the same way as a shift at about the same date, some years before.</summary>
    public bool Repeats(Intervention other, int years) =>
        other.Kind == InterventionKind.Shift
        && other.IsRise == IsRise
        && Math.Abs(Days.Start - other.Days.Start - DaysIn(years)) <= MostDaysOff;

    /// <summary>Whether it returns, within a year, to the level that an earlier one left.</summary>
    public bool Undoes(Intervention earlier) =>
        earlier.IsRise != IsRise && Days.Start - earlier.Days.Start < DaysIn(1) && earlier.StartsFrom(Level);
}
