using Microsoft.DurableTask;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions;

/// <summary>Applies <see cref="Faults"/> to a failure as an orchestration sees it.</summary>
internal static class Failures
{
    /// <summary>Every step can be repeated safely.</summary>
    public static TaskOptions Retried { get; } =
        TaskOptions.FromRetryPolicy(
            new RetryPolicy(maxNumberOfAttempts: 3, firstRetryInterval: TimeSpan.FromSeconds(2), backoffCoefficient: 3)
            {
                HandleFailure = failure => !Faults.EndsRun(failure.ErrorType),
            }
        );

    public static bool IsContained(TaskFailedException failure) =>
        !Faults.EndsRun(Origin(failure.FailureDetails).ErrorType);

    public static string Describe(Exception failure) =>
        failure is TaskFailedException task && Origin(task.FailureDetails) is var origin
            ? Faults.Describe(origin.ErrorType, origin.ErrorMessage)
            : Faults.Describe(failure);

    /// <summary>Each sub-orchestration on the way up wraps the activity's failure in one of its own.</summary>
    private static TaskFailureDetails Origin(TaskFailureDetails failure) =>
        failure is { InnerFailure: { } inner } && failure.ErrorType == typeof(TaskFailedException).FullName
            ? Origin(inner)
            : failure;
}
