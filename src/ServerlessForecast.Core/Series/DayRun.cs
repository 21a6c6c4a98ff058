namespace ServerlessForecast.Core.Series;

/// <summary>
/// A run of days that are alike, such as days of zeros. Its ends may be censored by days that say nothing.
/// </summary>
/// <param name="Known">From the first day that is known to be in it to the last.</param>
/// <param name="Possible">Those days, with any on either side that may be in it.</param>
internal sealed record DayRun(Stretch Known, Stretch Possible)
{
    /// <summary>How far a run may go on beyond an end of the series: further than any year.</summary>
    public const int Beyond = 1000;

    /// <param name="isMember">For each day, whether it is of the kind, or null if it says nothing.</param>
    public static List<DayRun> Of(bool?[] isMember) =>
        [
            .. from possible in Stretch.Where(isMember.Length, day => isMember[day] is not false)
            let first = Array.IndexOf(isMember, true, possible.Start, possible.Length)
            where first >= 0
            select new DayRun(
                new Stretch(first, Array.LastIndexOf(isMember, true, possible.End - 1, possible.Length) + 1),
                new Stretch(
                    possible.Start == 0 ? -Beyond : possible.Start,
                    possible.End + (possible.End == isMember.Length ? Beyond : 0)
                )
            ),
        ];
}
