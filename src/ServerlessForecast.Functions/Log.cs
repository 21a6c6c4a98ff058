using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Functions;

/// <summary>No line carries an exception, which would move it out of the table <c>traces</c>.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Started orchestration {InstanceId}.")]
    public static partial void RunStarted(this ILogger logger, string instanceId);

    [LoggerMessage(LogLevel.Warning, "The nightly run starts late.")]
    public static partial void NightlyRunIsLate(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "Orchestration {InstanceId} has the turn. {Requests} upload(s) wait for it.")]
    public static partial void TurnTaken(this ILogger logger, string instanceId, int requests);

    [LoggerMessage(LogLevel.Information, "Orchestration {InstanceId} found {Files} file(s) to ingest.")]
    public static partial void Scanned(this ILogger logger, string instanceId, int files);

    [LoggerMessage(LogLevel.Warning, "Refused {File} at line {Line}: {Cause}")]
    public static partial void FileRefused(this ILogger logger, string file, int line, string cause);

    [LoggerMessage(LogLevel.Error, "Could not read {File}: {Cause}")]
    public static partial void FileUnread(this ILogger logger, string file, string cause);

    [LoggerMessage(LogLevel.Information, "Run {RunId} has {Sites} site(s).")]
    public static partial void RunPlanned(this ILogger logger, string runId, int sites);

    [LoggerMessage(LogLevel.Information, "Run {RunId} ranked the models at {Site}: {Status}.")]
    public static partial void SiteRanked(this ILogger logger, string runId, string site, Status status);

    [LoggerMessage(LogLevel.Information, "Run {RunId} evaluated {Model} at {Site}.")]
    public static partial void CellsEvaluated(this ILogger logger, string runId, string site, string model);

    [LoggerMessage(LogLevel.Error, "Run {RunId} has no full result for {Site}: {Cause}")]
    public static partial void SiteFailed(this ILogger logger, string runId, string site, string cause);

    [LoggerMessage(LogLevel.Error, "Run {RunId} could not evaluate {Model} at {Site}: {Cause}")]
    public static partial void CellsFailed(this ILogger logger, string runId, string model, string site, string? cause);

    [LoggerMessage(LogLevel.Warning, "Orchestration {InstanceId} could not leave its turn: {Cause}")]
    public static partial void TurnNotLeft(this ILogger logger, string instanceId, string cause);

    [LoggerMessage(LogLevel.Information, "Purged {Instances} old orchestration(s). Late: {IsLate}.")]
    public static partial void HistoryPurged(this ILogger logger, int instances, bool isLate);

    // The alerts in infra/monitoring.bicep look for the starts of the next three messages.
    [LoggerMessage(LogLevel.Error, "A run could not be started: {Cause}")]
    public static partial void RunNotStarted(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Error, "A run failed in orchestration {InstanceId}: {Cause}")]
    public static partial void RunFailed(this ILogger logger, string instanceId, string cause);

    [LoggerMessage(LogLevel.Information, "Published run {RunId}.")]
    public static partial void RunPublished(this ILogger logger, string runId);
}
