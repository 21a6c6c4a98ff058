using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>Turns the readings of a counter that keeps a running total into the counts between them.</summary>
internal static class RunningTotals
{
    /// <summary>A step may plausibly count this many times what only one busy step in ten does.</summary>
    private const double PlausibleFactor = 5;

    /// <param name="readings">
    /// Each is the total at the end of its steps. Of two at one time, the later in the list holds.
    /// </param>
    /// <returns>The count from each reading to the next. Nothing is known of the first reading's own steps.</returns>
    public static IEnumerable<PlacedCount> Differences(IEnumerable<PlacedCount> readings)
    {
        PlacedCount[] totals =
        [
            .. readings
                .Where(each => each.Count is not null)
                .Reverse()
                .DistinctBy(each => each.Steps.End)
                .OrderBy(each => each.Steps.End),
        ];
        double[] rates =
        [
            .. totals
                .Zip(totals.Skip(1), (a, b) => Rise(a, b) / (b.Steps.End - a.Steps.End))
                .Where(rate => rate > 0)
                .Order(),
        ];
        var plausible = rates.Length == 0 ? 0 : PlausibleFactor * rates[(int)(0.9 * (rates.Length - 1))];
        for (int from = 0, to; from + 1 < totals.Length; from = to)
        {
            to = NextSound(totals, from, plausible);
            var steps = new Stretch(totals[from].Steps.End, totals[to].Steps.End);
            var isAdjacent = totals[to].Steps.Start <= steps.Start;
            yield return new PlacedCount(
                steps,
                Count(totals[from], totals[to], plausible * steps.Length, isAdjacent),
                totals[to].File
            );
        }
    }

    private static double Rise(PlacedCount from, PlacedCount to) => to.Count!.Value - from.Count!.Value;

    /// <summary>
    /// The next reading, or the one after a glitch: readings that jump away from the total and then back to it.
    /// </summary>
    private static int NextSound(PlacedCount[] totals, int from, double plausible)
    {
        double Most(int a, int b) => plausible * (totals[b].Steps.End - totals[a].Steps.End);
        bool Follows(int a, int b) => Rise(totals[a], totals[b]) is >= 0 and var rise && rise <= Most(a, b);
        if (Follows(from, from + 1))
        {
            return from + 1;
        }

        var back = from + 2;
        while (back < totals.Length && Follows(back - 1, back))
        {
            back++;
        }

        // A total that is reset each night also falls twice, so a way back must be a jump of the opposite sign.
        return
            back < totals.Length
            && Follows(from, back)
            && (
                Rise(totals[from], totals[from + 1]) < 0
                    ? Rise(totals[back - 1], totals[back]) > 0
                    : totals[back].Count > Most(back - 1, back)
            )
            ? back
            : from + 1;
    }

    /// <summary>Null, an outage, where the total fell and no rollover or reset accounts for all the steps.</summary>
    private static double? Count(PlacedCount from, PlacedCount to, double most, bool isAdjacent)
    {
        var (before, after) = (from.Count!.Value, to.Count!.Value);
        if (after >= before)
        {
            return Math.Round(after - before, 9);
        }

        // A register rolls over at a power of ten or of 256. A small total is next to one by chance.
        double Wrapped(double radix) => Math.Pow(radix, Math.Floor(Math.Log(before + 0.5, radix)) + 1) - before + after;
        var rolled = Math.Min(Wrapped(10), Wrapped(256));
        return rolled <= most && before >= 999 && 4 * rolled < before ? rolled
            : isAdjacent && after <= most ? after
            : null;
    }
}
