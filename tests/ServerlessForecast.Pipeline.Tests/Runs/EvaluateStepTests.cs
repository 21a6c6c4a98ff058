using NodaTime;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public class EvaluateStepTests
{
    [Fact]
    public void AFaultInAModel_BecomesAFailedRow()
    {
        var series = new CountSeries(
            new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Hour),
            Enumerable.Repeat<double?>(1, 100)
        );
        var batch = new CellBatch(new SiteRequest("run", "a"), "faulty", [6]);

        var results = EvaluateStep.Evaluate(new SitePlan("a", [], TestStore.Quick, false), batch, new Faulty(), series);

        var row = results.Single().Accuracy.Single();
        Assert.Equal((Status.Failed, "ArithmeticException: It diverged."), (row.Status, row.Note));
    }

    private sealed class Faulty : IForecastModel
    {
        public FittedModel Fit(CountSeries history) => throw new ArithmeticException("It diverged.");
    }
}
