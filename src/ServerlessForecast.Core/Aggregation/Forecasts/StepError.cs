using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>How a fold's forecast of one step turned out. It is kept small, since a site has thousands.</summary>
/// <param name="Origin">The first step that the fold forecast.</param>
/// <param name="Day">The number of the step's local date.</param>
/// <param name="Slope">How far the count moves with its normal score, which is its loading in a copula.</param>
internal readonly record struct StepError(
    int Origin,
    int Step,
    int Day,
    float Mean,
    float Variance,
    float Slope,
    float Error
)
{
    /// <summary>By fold and step, in order.</summary>
    public static StepError[] Of(CountSeries series, IEnumerable<Fold> folds) =>
        [
            .. folds
                .DistinctBy(fold => fold.TrainingLength)
                .OrderBy(fold => fold.TrainingLength)
                .SelectMany(fold => Of(series, fold)),
        ];

    /// <summary>Those of the steps that were counted, and not certain beforehand.</summary>
    private static IEnumerable<StepError> Of(CountSeries series, Fold fold) =>
        from each in fold.Forecasts.Take(series.Length - fold.TrainingLength).Index()
        let step = fold.TrainingLength + each.Index
        let actual = series.Actual(step)
        where actual is not null && each.Item.Counts.Length > 1
        select new StepError(
            fold.TrainingLength,
            step,
            DayOf(series.Grid, step),
            (float)each.Item.Mean,
            (float)each.Item.Variance,
            (float)SlopeOf(each.Item),
            (float)(actual.Value - each.Item.Mean)
        );

    public static int DayOf(TimeGrid grid, int step) => grid.LocalAt(step).Date.ToDateOnly().DayNumber;

    /// <summary>
    /// √π times the second L-moment, ∫F(1 − F). That is the deviation of a normal distribution, and near the first
    /// Hermite coefficient of a sparse count.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private static double SlopeOf(CountDistribution distribution)
    {
        var counts = distribution.Counts;
        var cumulative = distribution.Cumulative;
        var sum = 0.0;
        for (var k = 1; k < counts.Length; k++)
        {
            sum += (counts[k] - counts[k - 1]) * cumulative[k - 1] * (1 - cumulative[k - 1]);
        }

        return Math.Sqrt(Math.PI) * sum;
    }
}
