using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>
/// A covariate as a linear regression sees it: without gaps, inside the range of the training data, and standardised.
/// </summary>
internal sealed class CovariateTerm
{
    /// <summary>A covariate that is known on fewer counted steps is ignored.</summary>
    public const int LeastValues = 10;

    private readonly bool isRooted;
    private readonly double lowest;
    private readonly double highest;
    private readonly double mean;

    private CovariateTerm(int index, string name, double[] values)
    {
        (Index, lowest, highest) = (index, values.Min(), values.Max());

        // An amount that is mostly zero, like rain, has most of its effect early, and a few downpours would set its
        // slope.
        isRooted =
            lowest == 0
            && values.Count(value => value == 0) > values.Length / 2
            && values.Any(value => value > 0 && value < highest);
        Name = isRooted ? $"sqrt_{name}" : name;
        mean = values.Average(Transform);
        Deviation = Math.Sqrt(values.Average(value => Math.Pow(Transform(value) - mean, 2)));
    }

    /// <summary>Its place among the series' covariates.</summary>
    public int Index { get; }

    public string Name { get; }

    /// <summary>Divide a coefficient by this to get the effect of one unit.</summary>
    public double Deviation { get; }

    /// <summary>A term for each covariate that varies over the observed steps of a history.</summary>
    public static IReadOnlyList<CovariateTerm> Of(CountSeries history) =>
        [
            .. from each in history.Covariates.Index()
            let values = Enumerable
                .Range(0, history.Length)
                .Where(t => history[t] is not null)
                .Select(t => each.Item[t])
                .OfType<double>()
                .ToArray()
            where values.Length >= LeastValues && values.Min() < values.Max()
            select new CovariateTerm(each.Index, each.Item.Name, values),
        ];

    /// <summary>
    /// The value at each step. An unknown one is the recent average at that time of day, with a half-life of
    /// 14 known values: the usual weather for the time of year.
    /// </summary>
    public double[] Values(CountSeries series)
    {
        const double Decay = 0.95;
        var interval = series.Grid.Interval;
        var recent = new (double Sum, double Weight)[interval.IsSubDaily ? interval.ShortSeason : 1];
        var covariate = series.Covariates.ElementAtOrDefault(Index);
        var calendar = series.Calendar.Span;
        var results = new double[series.Length];
        for (var t = 0; t < results.Length; t++)
        {
            ref var sums = ref recent[calendar[t].Position % recent.Length];
            var usual = sums.Weight > 0 ? sums.Sum / sums.Weight : 0;
            var value = covariate?[t] is { } known ? Standardised(known) : (double?)null;
            results[t] = value ?? usual;
            sums = value is null ? sums : ((Decay * sums.Sum) + value.Value, (Decay * sums.Weight) + 1);
        }

        return results;
    }

    public double Standardised(double value) => (Transform(value) - mean) / Deviation;

    private double Transform(double value) =>
        isRooted ? Math.Sqrt(Math.Clamp(value, lowest, highest)) : Math.Clamp(value, lowest, highest);
}
