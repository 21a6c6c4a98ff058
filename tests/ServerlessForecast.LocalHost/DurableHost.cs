using System.Collections.Concurrent;
using System.Reflection;
using DurableTask.AzureStorage;
using DurableTask.Core;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using ServerlessForecast.Functions;

namespace ServerlessForecast.LocalHost;

/// <summary>
/// Runs the app's <c>[Function]</c> methods on the Durable Task engine that the Functions host uses, with its
/// queues and history in a storage account. It finds and binds them by their attributes, as the host does.
/// </summary>
internal sealed class DurableHost : IAsyncDisposable
{
    private readonly ServiceProvider services;
    private readonly TaskHubWorker worker;
    private bool isStarted;

    private DurableHost(HostSetup setup, AzureStorageOrchestrationService engine)
    {
        var settings = new ConfigurationBuilder()
            .AddInMemoryCollection([
                new(StorageConnection.Name, setup.Store),
                new(ServiceRegistration.ScratchSetting, setup.ScratchMiB),
            ])
            .Build();
        services = new ServiceCollection().AddFakeLogging().AddForecasting(settings).BuildServiceProvider();
        worker = new TaskHubWorker(engine) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
        Client = new EngineClient(new TaskHubClient(engine));
        foreach (var method in Functions)
        {
            Register(method.GetCustomAttribute<FunctionAttribute>()!.Name, method);
        }
    }

    public static IEnumerable<MethodInfo> Functions =>
        typeof(Triggers)
            .Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(FunctionAttribute)));

    public EngineClient Client { get; }

    public Triggers Triggers => ActivatorUtilities.CreateInstance<Triggers>(services);

    public RunRoutes Routes => ActivatorUtilities.CreateInstance<RunRoutes>(services);

    public TurnActivities Turns => ActivatorUtilities.CreateInstance<TurnActivities>(services);

    public FakeLogCollector Logs => services.GetFakeLogCollector();

    /// <summary>Each call of an activity, with its input.</summary>
    public ConcurrentQueue<(string Name, object? Input)> Calls { get; } = new();

    /// <summary>Runs before each activity, and may throw to simulate a fault.</summary>
    public Action<string, object?> BeforeActivity { get; set; } = (_, _) => { };

    /// <summary>A host that can start runs. It does their work too once it is itself started.</summary>
    public static async Task<DurableHost> CreateAsync(HostSetup setup)
    {
        var settings = new AzureStorageOrchestrationServiceSettings
        {
            StorageAccountClientProvider = new StorageAccountClientProvider(setup.Hub),
            TaskHubName = "Tests",
            WorkerId = $"{Guid.NewGuid():N}",
            PartitionCount = setup.Partitions,
            UseAppLease = false,
            MaxQueuePollingInterval = TimeSpan.FromMilliseconds(200),
            MaxConcurrentTaskActivityWorkItems = setup.Activities,
        };
        if (setup.FailsOverQuickly)
        {
            settings.WorkItemQueueVisibilityTimeout = settings.ControlQueueVisibilityTimeout = TimeSpan.FromSeconds(10);
            settings.LeaseInterval = TimeSpan.FromSeconds(15);
            settings.LeaseRenewInterval = TimeSpan.FromSeconds(2);
            settings.LeaseAcquireInterval = TimeSpan.FromSeconds(1);
        }

        var engine = new AzureStorageOrchestrationService(settings);
        await engine.CreateIfNotExistsAsync();
        return new DurableHost(setup, engine);
    }

    public async Task StartAsync()
    {
        await worker.StartAsync();
        isStarted = true;
    }

    public Triggers TriggersAt(TimeProvider clock) => ActivatorUtilities.CreateInstance<Triggers>(services, clock);

    public async ValueTask DisposeAsync()
    {
        if (isStarted)
        {
            await worker.StopAsync(isForced: true);
        }

        worker.Dispose();
        await Client.DisposeAsync();
        await services.DisposeAsync();
    }

    private void Register(string name, MethodInfo method)
    {
        var parameters = method.GetParameters();
        var shims = new DurableTaskShimFactory(options: null, services.GetRequiredService<ILoggerFactory>());
        if (parameters[0].IsDefined(typeof(OrchestrationTriggerAttribute)))
        {
            var orchestrator = new Orchestrator(
                parameters.ElementAtOrDefault(1)?.ParameterType ?? typeof(object),
                method
            );
            worker.AddTaskOrchestrations(
                new Creator<TaskOrchestration>(name, () => shims.CreateOrchestration(name, orchestrator))
            );
        }
        else if (parameters[0].IsDefined(typeof(ActivityTriggerAttribute)))
        {
            var activity = new Activity(parameters[0].ParameterType, input =>
            {
                Calls.Enqueue((name, input));
                BeforeActivity(name, input);
                return InvokeAsync(
                    method,
                    ActivatorUtilities.CreateInstance(services, method.DeclaringType!),
                    parameters[1].IsDefined(typeof(DurableClientAttribute))
                        ? [input, Client, CancellationToken.None]
                        : [input, CancellationToken.None]
                );
            });
            worker.AddTaskActivities(new Creator<TaskActivity>(name, () => shims.CreateActivity(name, activity)));
        }
    }

    private static async Task<object?> InvokeAsync(MethodInfo method, object? target, params object?[] arguments)
    {
        var task = (Task)
            method.Invoke(
                target,
                BindingFlags.DoNotWrapExceptions,
                null,
                arguments[..method.GetParameters().Length],
                null
            )!;
        await task;
        return method.ReturnType.GetProperty(nameof(Task<>.Result))?.GetValue(task);
    }

    private sealed record Orchestrator(Type InputType, MethodInfo Method) : ITaskOrchestrator
    {
        public Type OutputType => typeof(object);

        public Task<object?> RunAsync(TaskOrchestrationContext context, object? input) =>
            InvokeAsync(Method, null, context, input);
    }

    private sealed record Activity(Type InputType, Func<object?, Task<object?>> Run) : ITaskActivity
    {
        public Type OutputType => typeof(object);

        public Task<object?> RunAsync(TaskActivityContext context, object? input) => Run(input);
    }

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> create;

        public Creator(string name, Func<T> create) => (Name, Version, this.create) = (name, "", create);

        public override T Create() => create();
    }
}
