using System.Numerics;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>The frequencies that a sample can tell from those of the calendar, in cycles for each step.</summary>
internal sealed class FrequencyRange
{
    /// <summary>A wave that has come fewer times may be a wandering level.</summary>
    private const double LeastCycles = 4;

    /// <summary>
    /// A slower wave, or a slower beat against the day, is the year's doing: its first six harmonics, or the daylight
    /// that moves the day's pattern.
    /// </summary>
    private const double LongestDays = 58;

    /// <summary>The week's pattern changes less with the year than the day's, so half that margin serves.</summary>
    private const double WeekShare = 0.5;

    /// <summary>Two waves are told apart once one has gained this many cycles on the other.</summary>
    private const double LeastBeats = 1.5;

    /// <summary>Waves whose times overlap less than this are not mistaken for each other.</summary>
    private const double LeastOverlap = 0.3;

    // Only the strongest aliases are tried, among a week's harmonics down to four hours, to bound the cost.
    private const int MostShifts = 4;
    private const int MostHarmonics = 42;

    private readonly SpectralSample sample;
    private readonly double season;
    private readonly double slowest;

    public FrequencyRange(SpectralSample sample)
    {
        var interval = sample.Interval;
        (this.sample, Resolution) = (sample, LeastBeats / sample.Span);
        (season, slowest) = interval.HasWeeklySeason
            ? (interval.Season, 1 / (LongestDays * interval.StepsPerDay))
            : (interval.StepsPerYear, 0.0);
        Lowest = Math.Max(slowest, LeastCycles / sample.Span);
    }

    public double Lowest { get; }

    /// <summary>The least distance between two frequencies.</summary>
    public double Resolution { get; }

    /// <summary>The frequency from 0 to a half that takes the same values at whole steps.</summary>
    public static double Folded(double frequency) => Math.Abs(Math.IEEERemainder(frequency, 1));

    public bool Contains(double frequency) =>
        frequency >= Lowest
        && frequency <= 0.5 - (Resolution / 2)
        && FromSeason(frequency) >= Math.Max(Resolution, WeekShare * slowest)
        && FromDay(frequency) >= slowest;

    /// <summary>The distance to the nearest harmonic of the season.</summary>
    public double FromSeason(double frequency) => FromHarmonic(frequency, season);

    /// <summary>
    /// The distance to the nearest harmonic of the day: the frequency of a wave's beat against the clock.
    /// </summary>
    public double FromDay(double frequency) => FromHarmonic(frequency, sample.DayLength);

    /// <summary>
    /// The distances at which a frequency has aliases: the peaks of the spectral window. Where nobody comes at night,
    /// a wave looks much like one that makes a cycle more or less each day.
    /// </summary>
    /// <param name="weights">How much each row tells.</param>
    public double[] Shifts(double[] weights)
    {
        var byPlace = new double[sample.Interval.Season];
        for (var i = 0; i < weights.Length; i++)
        {
            byPlace[sample.Positions[i]] += weights[i];
        }

        double Overlap(int harmonic) =>
            byPlace
                .Select((weight, place) => Complex.FromPolarCoordinates(weight, Math.Tau * harmonic * place / season))
                .Aggregate(Complex.Add)
                .Magnitude / byPlace.Sum();
        return
        [
            .. Enumerable
                .Range(1, Math.Min(MostHarmonics, byPlace.Length / 2))
                .Select(harmonic => (Shift: harmonic / season, Overlap: Overlap(harmonic)))
                .Where(each => each.Overlap >= LeastOverlap)
                .OrderByDescending(each => each.Overlap)
                .Take(MostShifts)
                .SelectMany(each => new[] { each.Shift, -each.Shift }),
        ];
    }

    private static double FromHarmonic(double frequency, double period) =>
        Math.Abs(Math.IEEERemainder(frequency, 1 / period));
}
