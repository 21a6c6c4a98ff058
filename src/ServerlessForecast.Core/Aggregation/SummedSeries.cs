namespace ServerlessForecast.Core.Aggregation;

/// <summary>
/// Finds the series that are sums of others, such as a column of totals beside those of two directions, from the counts
/// alone. A group that held both would count them twice.
/// </summary>
/// <remarks>The thresholds are judgements, not fitted to data.</remarks>
public static class SummedSeries
{
    /// <summary>
    /// A total may be blank where a part is, and a part may have been masked, so not every day matches.
    /// </summary>
    private const double LeastMatching = 0.5;

    /// <summary>The share of a total's days on which its parts may come to more, as after a correction.</summary>
    private const double MostExceeding = 0.02;

    /// <summary>
    /// The sum of log(1 + count) over the distinct counts that match: about the surprise of that by chance.
    /// </summary>
    private const double LeastEvidence = 10;

    /// <summary>
    /// Looks for each series' parts among those next to it in an order, at a cost that grows with the number of series
    /// and not with its square. Series that are already known as sums are no parts, so a grand total is found past its
    /// subtotals.
    /// </summary>
    /// <param name="series">In any order.</param>
    /// <param name="orders">Positions of the series, in orders that may put parts beside their total.</param>
    /// <param name="mayBeCopy">
    /// Whether one series may be the total of another alone, as that of a one-way path is. The counts cannot tell this
    /// from two sites that are alike, but their names may. If null, a sum needs two parts with counts.
    /// </param>
    /// <returns>By the position of each sum, those of its parts.</returns>
    public static IReadOnlyDictionary<int, int[]> Find(
        IReadOnlyList<DailyCounts> series,
        IEnumerable<IReadOnlyList<int>> orders,
        Func<int, int, bool>? mayBeCopy = null
    )
    {
        var sums = new Dictionary<int, int[]>();
        double[] sizes = [.. series.Select(Size)];
        foreach (var order in orders)
        {
            var places = order.Index().ToDictionary(each => each.Item, each => each.Index);
            foreach (var total in order.Where(i => sizes[i] > 0 && !sums.ContainsKey(i)).OrderBy(i => sizes[i]))
            {
                IEnumerable<int> Outwards(int way)
                {
                    for (var place = places[total] + way; place >= 0 && place < order.Count; place += way)
                    {
                        yield return order[place];
                    }
                }

                bool MayBePart(int other) => sizes[other] > 0 && !sums.ContainsKey(other);
                if (
                    new Window(series, series[total].WithoutPartDays()).Search(
                        Outwards(-1).Where(MayBePart),
                        Outwards(1).Where(MayBePart)
                    )
                        is { } parts
                    && (parts.Length > 1 || mayBeCopy?.Invoke(total, parts[0]) is true)
                )
                {
                    sums[total] = parts;
                }
            }
        }

        return sums;
    }

    private static double Size(DailyCounts series) => series.Counts.ToArray().Sum(count => Math.Max(0.0, count));

    /// <summary>A run of adjacent series, summed over the days of a possible total.</summary>
    private sealed class Window(IReadOnlyList<DailyCounts> series, DailyCounts total)
    {
        private readonly double[] sums = new double[total.Counts.Length];
        private readonly int[] present = new int[total.Counts.Length];

        /// <summary>
        /// Counts are not negative, so the parts are a longest run that does not exceed the total. As such a run grows
        /// to the left it can only shrink on the right.
        /// </summary>
        public int[]? Search(IEnumerable<int> left, IEnumerable<int> right)
        {
            var (before, after) = (new List<int>(), new Stack<int>());
            foreach (var next in right)
            {
                after.Push(Move(next, 1));
                if (Exceeds())
                {
                    Move(after.Pop(), -1);
                    break;
                }
            }

            using var further = left.GetEnumerator();
            while (!Exceeds())
            {
                if (Matches())
                {
                    return
                    [
                        .. before.Concat(after).Where(part => Days().Any(d => IsEqual(d) && At(part, d) > 0)).Order(),
                    ];
                }

                if (!further.MoveNext())
                {
                    break;
                }

                before.Add(Move(further.Current, 1));
                while (after.Count > 0 && Exceeds())
                {
                    Move(after.Pop(), -1);
                }
            }

            return null;
        }

        private int Move(int part, int sign)
        {
            for (var d = 0; d < sums.Length; d++)
            {
                if (At(part, d) is >= 0 and var count)
                {
                    (sums[d], present[d]) = (sums[d] + (sign * count), present[d] + sign);
                }
            }

            return part;
        }

        private double At(int part, int d) => series[part].On(total.FirstDay + d);

        private double Total(int d) => total.Counts.Span[d];

        /// <summary>Those on which both sides were counted, and one of them saw something.</summary>
        private IEnumerable<int> Days() =>
            Enumerable.Range(0, sums.Length).Where(d => present[d] > 0 && Total(d) >= 0 && Total(d) + sums[d] > 1e-9);

        /// <summary>To the precision in which the counts are kept.</summary>
        private bool IsEqual(int d) => Math.Abs(sums[d] - Total(d)) <= 1e-6 * Total(d);

        private bool Exceeds() => Days().Count(d => sums[d] > Total(d) && !IsEqual(d)) > MostExceeding * Days().Count();

        private bool Matches() =>
            Days().Count(IsEqual) >= LeastMatching * Days().Count()
            && Days().Where(IsEqual).Select(Total).Distinct().Sum(count => Math.Log(1 + count)) >= LeastEvidence;
    }
}
