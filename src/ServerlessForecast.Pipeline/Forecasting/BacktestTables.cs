using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Turns a site's cells into rows.</summary>
/// <param name="cells">Every cell that was evaluated, the benchmark's included.</param>
/// <param name="models">The models that the user asked for, which alone get rows.</param>
internal sealed class BacktestTables(
    string site,
    CountSeries series,
    IReadOnlyList<CellResult> cells,
    IReadOnlyList<string> models
)
{
    private IEnumerable<CellResult> Shown => models.SelectMany(model => cells.Where(cell => cell.Model == model));

    public IReadOnlyList<AccuracyRow> Accuracy => field ??= RankedRows();

    /// <summary>
    /// The models that can forecast, by their mean RPS over the horizons. <c>auto</c> leads whatever its score: the
    /// best of many scores has a selection bias, and its own has none.
    /// </summary>
    public IReadOnlyList<string> Ranked =>
        field ??= [
            .. models
                .Where(model => series.Summary.Observed > 0 && !Shown.Last(cell => cell.Model == model).IsFailed)
                .OrderBy(model => model != ModelChoice.Name)
                .ThenBy(model =>
                    Accuracy
                        .Where(row => row.Model == model && row.Sample == Sample.Test)
                        .Average(row => row.Score?.Rps)
                    ?? double.PositiveInfinity
                ),
        ];

    public string? Recommended => Ranked is [var first, ..] ? first : null;

    public Rival? Rival => Rival.Among([.. Shown]);

    /// <summary>A model's backtests at the longest horizon that has any.</summary>
    public IReadOnlyList<Fold> Folds(string model) =>
        cells
            .Where(cell => cell.Model == model)
            .Select(cell => cell.Folds?.Unpack() ?? [])
            .LastOrDefault(folds => folds.Count > 0, []);

    public IEnumerable<BacktestRow> Backtests() =>
        Shown.SelectMany(cell =>
            (cell.Folds?.Unpack() ?? []).SelectMany(fold => BacktestRow.Of(site, cell.Model, series, fold))
        );

    public IEnumerable<HolidayAccuracyRow> HolidayErrors() =>
        models.SelectMany(
            model => HolidayAccuracy.Of(series, Folds(model)),
            (model, errors) => new HolidayAccuracyRow(site, model, errors)
        );

    /// <summary>Null if no model can forecast.</summary>
    public BacktestFigures? Figures() =>
        Ranked.Count == 0 ? null : BacktestFigures.Of(series, Ranked, Folds, Rival?.Describe(series.Grid.Interval));

    private AccuracyRow[] RankedRows()
    {
        AccuracyRow[] rows =
        [
            .. Shown.SelectMany(cell => cell.Assessments.Select(assessment => Row(cell, assessment))),
        ];
        int Rank(AccuracyRow row) =>
            1
            + rows.Count(other =>
                other.Horizon == row.Horizon && other.Sample == row.Sample && other.Score?.Rps < row.Score?.Rps
            );
        return [.. rows.Select(row => row.Score is null ? row : row with { Rank = Rank(row) })];
    }

    private AccuracyRow Row(CellResult cell, Assessment assessment)
    {
        var benchmark = cells
            .Single(each => each.Model == ModelLineup.Benchmark && each.Horizon == cell.Horizon)
            .Assessments.Single(each => each.Sample == assessment.Sample);
        var status =
            cell.IsFailed ? Status.Failed
            : assessment.Score is null ? Status.Skipped
            : Status.Ok;
        return new AccuracyRow(
            site,
            cell.Model,
            cell.Horizon,
            assessment.Sample,
            assessment.Score,
            status,
            assessment.Note
        )
        {
            Skill = Skill.Of(assessment, benchmark),
            Accumulated = assessment is { Sample: Sample.Test, Score: not null }
                ? AccumulatedError.Of(series, cell.Folds?.Unpack() ?? Folds(cell.Model), cell.Horizon)
                : null,
            UsedActualCovariates = assessment.UsedActualCovariates,
        };
    }
}
