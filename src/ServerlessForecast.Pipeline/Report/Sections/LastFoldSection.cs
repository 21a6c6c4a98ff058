using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>Forecasts against what happened, after Figure 5 of Afrifa-Yamoah and Mueller (2022).</summary>
internal static class LastFoldSection
{
    public static Html Of(BacktestFigures figures)
    {
        if (figures.LastFolds is not [var leading, ..])
        {
            return Html.Empty;
        }

        var (grid, first, counts) = (figures.Grid, leading.First, figures.Counts);
        var (across, top) = (
            Axis.OfTime(grid, new Stretch(first, first + counts.Length), 3),
            counts.Concat(leading.Q95).Max()
        );
        var charts = figures.LastFolds.Select(fold =>
            new Chart(across, Axis.OfNumbers(fold.Model, 0, top))
                .Band("wide", null, fold.First, fold.Q05, fold.Q95)
                .Line("counted", null, first, counts)
                .Line("expected", null, fold.First, fold.Means)
                .Render($"The last test of {fold.Model}")
        );
        return Html.Of(
            $"""
            <section><h3>The last test</h3>
            <p>What {(
                figures.Models.Count > BacktestFigures.MostModels ? $"the best {BacktestFigures.MostModels} models" : "each model"
            )} forecast from {Wording.Time(grid, first)},
            against what happened, in counts per {Wording.Step(grid.Interval)}.</p>
            <p><span class="key"><i class="line counted"></i>Counted</span>
            <span class="key"><i class="line expected"></i>Expected</span>
            <span class="key"><i class="area wide"></i>90% likely</span></p>
            <div class="multiples">{charts}</div></section>
            """
        );
    }
}
