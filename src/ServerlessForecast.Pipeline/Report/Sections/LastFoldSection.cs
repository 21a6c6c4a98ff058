using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Report.Charts;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>Forecasts against what happened, after Figure 5 of Afrifa-Yamoah and Mueller (2022).</summary>
internal static class LastFoldSection
{
    private const int MostModels = 9;
    private const int MostSteps = 400;

    public static Html Of(CountSeries series, BacktestTables tables)
    {
        bool HasCounts(Fold fold) =>
            Enumerable.Range(fold.TrainingLength, fold.Forecasts.Count).Any(step => series[step] is not null);
        var models = tables
            .Ranked.Take(MostModels)
            .Select(model => (Name: model, Fold: tables.Folds(model).LastOrDefault(HasCounts)))
            .Where(model => model.Fold is not null)
            .Select(model =>
                (model.Name, model.Fold!.TrainingLength, Forecasts: model.Fold.Forecasts.Take(MostSteps).ToList())
            )
            .ToList();
        if (models is not [var (_, first, leading), ..])
        {
            return Html.Empty;
        }

        var steps = new Stretch(first, first + leading.Count);
        double[] counts = [.. steps.Steps().Select(step => series[step] ?? double.NaN)];
        var (across, top) = (
            Axis.OfTime(series.Grid, steps, 3),
            counts.Concat(leading.Select(each => each.Quantile(0.95))).Max()
        );
        var charts = models.Select(model =>
            new Chart(across, Axis.OfNumbers(model.Name, 0, top))
                .Band(
                    "wide",
                    null,
                    model.TrainingLength,
                    [.. model.Forecasts.Select(each => each.Quantile(0.05))],
                    [.. model.Forecasts.Select(each => each.Quantile(0.95))]
                )
                .Line("counted", null, first, counts)
                .Line("expected", null, model.TrainingLength, [.. model.Forecasts.Select(each => each.Mean)])
                .Render($"The last test of {model.Name}")
        );
        return Html.Of(
            $"""
            <section><h3>The last test</h3>
            <p>What {(
                tables.Ranked.Count > MostModels ? $"the best {MostModels} models" : "each model"
            )} forecast from {Wording.Time(series.Grid, first)},
            against what happened, in counts per {Wording.Step(series.Grid.Interval)}.</p>
            <p><span class="key"><i class="line counted"></i>Counted</span>
            <span class="key"><i class="line expected"></i>Expected</span>
            <span class="key"><i class="area wide"></i>90% likely</span></p>
            <div class="multiples">{charts}</div></section>
            """
        );
    }
}
