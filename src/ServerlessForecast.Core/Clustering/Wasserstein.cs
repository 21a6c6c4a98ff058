namespace ServerlessForecast.Core.Clustering;

/// <summary>
/// The least cost of moving one distribution onto another over the same few points. It is an exact minimum-cost flow,
/// by successive shortest paths (Ahuja, Magnanti and Orlin 1993, section 9.7). MathNet has no solver for it.
/// </summary>
internal static class Wasserstein
{
    private const double Rounding = 1e-12;

    /// <param name="from">Shares that add up to 1, as those of the other do.</param>
    /// <param name="costs">Of moving a unit from each point to each other.</param>
    public static double Distance(double[] from, double[] to, double[,] costs)
    {
        var (supply, demand, size) = ((double[])from.Clone(), (double[])to.Clone(), from.Length);
        var (flows, total) = (new double[size, size], 0.0);
        while (supply.Max() > Rounding && demand.Max() > Rounding)
        {
            var (path, cost) = CheapestPath(supply, Array.FindIndex(demand, left => left > Rounding), flows, costs);

            // Each source but the last stops sending to the sink of the next leg, and that leg makes up for it.
            var undone = path.Zip(path.Skip(1), (leg, next) => (leg.Source, next.Sink)).ToList();
            var amount = undone
                .Select(leg => flows[leg.Source, leg.Sink])
                .Append(supply[path[^1].Source])
                .Append(demand[path[0].Sink])
                .Min();
            path.ForEach(leg => flows[leg.Source, leg.Sink] += amount);
            undone.ForEach(leg => flows[leg.Source, leg.Sink] -= amount);
            supply[path[^1].Source] -= amount;
            demand[path[0].Sink] -= amount;
            total += amount * cost;
        }

        return total;
    }

    /// <summary>By Bellman and Ford, from any source with supply left. The legs run back from the sink.</summary>
    private static (List<(int Source, int Sink)> Legs, double Cost) CheapestPath(
        double[] supply,
        int sink,
        double[,] flows,
        double[,] costs
    )
    {
        var size = supply.Length;
        var toSource = Array.ConvertAll(supply, left => (Cost: left > Rounding ? 0 : double.PositiveInfinity, Via: -1));
        var toSink = Array.ConvertAll(supply, _ => (Cost: double.PositiveInfinity, Via: -1));
        for (var isShorter = true; isShorter;)
        {
            isShorter = false;
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j < size; j++)
                {
                    if (toSource[i].Cost + costs[i, j] < toSink[j].Cost - Rounding)
                    {
                        (toSink[j], isShorter) = ((toSource[i].Cost + costs[i, j], i), true);
                    }

                    if (flows[i, j] > Rounding && toSink[j].Cost - costs[i, j] < toSource[i].Cost - Rounding)
                    {
                        (toSource[i], isShorter) = ((toSink[j].Cost - costs[i, j], j), true);
                    }
                }
            }
        }

        var legs = new List<(int Source, int Sink)>();
        for (var j = sink; j >= 0; j = toSource[toSink[j].Via].Via)
        {
            legs.Add((toSink[j].Via, j));
        }

        return (legs, toSink[sink].Cost);
    }
}
