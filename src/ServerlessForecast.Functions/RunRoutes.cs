using System.Net;
using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;

namespace ServerlessForecast.Functions;

/// <summary>Starts a run on request, and reports on it. Both routes need a function key.</summary>
public sealed class RunRoutes(ILogger<RunRoutes> logger)
{
    [Function(nameof(StartRun))]
    public async Task<HttpResponseData> StartRun(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs")] HttpRequestData request,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var id = await Triggers.StartRunAsync(client, logger, cancellation);
        var response = await RespondAsync(
            request,
            HttpStatusCode.Accepted,
            new RunStatus(id, "running", null, null),
            cancellation
        );

        // Without the query, which may hold the key.
        response.Headers.Add("Location", $"{request.Url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{id}");
        return response;
    }

    [Function(nameof(GetRun))]
    public static async Task<HttpResponseData> GetRun(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}")] HttpRequestData request,
        string id,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var run = Guid.TryParse(id, out _)
            ? await client.GetInstanceAsync(id, getInputsAndOutputs: true, cancellation)
            : null;
        return run is null
            ? await RespondAsync(
                request,
                HttpStatusCode.NotFound,
                new RunStatus(id, "unknown", null, null),
                cancellation
            )
            : await RespondAsync(
                request,
                HttpStatusCode.OK,
                await StatusAsync(run, client, cancellation),
                cancellation
            );
    }

    private static async Task<RunStatus> StatusAsync(
        OrchestrationMetadata run,
        DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        // A merged request has failed if the run that took it over has.
        var status = StatusOf(run);
        return
            status.Status == "merged"
            && Text(run.SerializedCustomStatus) is { } next
            && await client.GetInstanceAsync(next, getInputsAndOutputs: true, cancellation) is { } other
            && await StatusAsync(other, client, cancellation) is { Status: "failed" } failed
            ? failed with
            {
                Id = run.InstanceId,
            }
            : status;
    }

    private static RunStatus StatusOf(OrchestrationMetadata run) =>
        run.RuntimeStatus switch
        {
            OrchestrationRuntimeStatus.Completed => Text(run.SerializedOutput) is { } runId
                ? new(run.InstanceId, "published", runId, null)
                : new(run.InstanceId, "merged", null, null),
            OrchestrationRuntimeStatus.Failed => new(
                run.InstanceId,
                "failed",
                null,
                Text(run.SerializedCustomStatus) ?? run.FailureDetails?.ErrorMessage ?? run.SerializedOutput
            ),
            OrchestrationRuntimeStatus.Terminated => new(
                run.InstanceId,
                "failed",
                null,
                $"The run was stopped. {run.SerializedOutput}".TrimEnd()
            ),
            _ => new(run.InstanceId, "running", null, null),
        };

    private static string? Text(string? json) =>
        json is { Length: > 0 } ? JsonSerializer.Deserialize<string>(json) : null;

    private static async Task<HttpResponseData> RespondAsync(
        HttpRequestData request,
        HttpStatusCode code,
        RunStatus status,
        CancellationToken cancellation
    )
    {
        var response = request.CreateResponse(code);
        response.Headers.Add("Content-Type", "application/json");
        await JsonSerializer.SerializeAsync(response.Body, status, JsonSerializerOptions.Web, cancellation);
        return response;
    }

    private sealed record RunStatus(string Id, string Status, string? RunId, string? Error);
}
