using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Publishing;

internal static class ResultTables
{
    /// <summary>
    /// Every table, with the archives that hold its rows (none for the doubts) and whether a run writes it.
    /// </summary>
    public static IReadOnlyList<(Table Table, ArchiveKind? Kind, Func<Settings, bool> IsWanted)> All { get; } =
    [
        (AccuracyRow.Table, ArchiveKind.Forecast, Always),
        (BacktestRow.Table, ArchiveKind.Forecast, settings => settings.KeepBacktests is true),
        (ForecastRow.Table, ArchiveKind.Forecast, Always),
        (ForecastTotalRow.Table, ArchiveKind.Forecast, Always),
        (ParameterRow.Table, ArchiveKind.Forecast, Always),
        (EffectRow.Table, ArchiveKind.Forecast, Always),
        (ComponentRow.Table, ArchiveKind.Forecast, Always),
        (HolidayAccuracyRow.Table, ArchiveKind.Forecast, Always),
        (SiteRow.Table, ArchiveKind.Forecast, Always),
        (FilledRow.Table, ArchiveKind.Fill, Always),
        (GapRow.Table, ArchiveKind.Fill, Always),
        (TotalRow.Table, ArchiveKind.Fill, Always),
        (ImputationRow.Table, ArchiveKind.Fill, settings => settings.Imputations > 0),
        (FillScoreRow.Table, ArchiveKind.Fill, Always),
        (FlagRow.Table, ArchiveKind.Fill, Always),
        (TotalRow.GroupTable, ArchiveKind.Group, Always),
        (ForecastTotalRow.GroupTable, ArchiveKind.Group, Always),
        (MemberRow.Table, ArchiveKind.Group, Always),
        (ClusterRow.Table, ArchiveKind.Run, Always),
        (AttentionTable.Table, null, Always),
    ];

    private static bool Always(Settings settings) => true;
}
