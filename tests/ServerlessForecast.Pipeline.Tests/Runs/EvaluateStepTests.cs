using NodaTime;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Forecasting;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public class EvaluateStepTests
{
    [Fact]
    public void AFaultInAModel_FailsItsCell()
    {
        var series = new CountSeries(
            new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Hour),
            Enumerable.Repeat<double?>(1, 100)
        );
        var scheme = new Scheme([6], 2, 7);

        var cell = EvaluateStep.Evaluate(
            "faulty",
            new CrossValidation(new Faulty(), series, scheme),
            series,
            scheme,
            6
        );

        Assert.Equal((true, "ArithmeticException: It diverged."), (cell.IsFailed, cell.Assessments.Single().Note));
    }

    [Fact]
    public void AFaultInTheLatestFit_LeavesTheMean_AndSaysSo()
    {
        var series = new CountSeries(new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Hour), [1, 2, 6]);

        var forecast = ModelForecast.Of("faulty", new Faulty(), series, 1);

        Assert.Equal(
            (3.0, "the model failed", "ArithmeticException: It diverged."),
            (forecast.Future.Forecasts.Single().Mean, forecast.Future.FallbackReason, forecast.Fault)
        );
    }

    private sealed class Faulty : IForecastModel
    {
        public FittedModel Fit(CountSeries history) => throw new ArithmeticException("It diverged.");
    }
}
