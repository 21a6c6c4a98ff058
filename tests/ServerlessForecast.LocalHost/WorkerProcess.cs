using System.Diagnostics;
using System.Text.Json;
using Azure.Storage.Blobs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.LocalHost;

/// <summary>A <see cref="DurableHost"/> in a process of its own, as each instance of the app is.</summary>
internal sealed class WorkerProcess : IDisposable
{
    public const string Command = "worker";

    private const string Ready = "ready";

    private readonly Process process;

    private WorkerProcess(Process process) => this.process = process;

    public Process Process => process;

    /// <param name="onActivity">Told the name of each activity that the worker starts.</param>
    public static async Task<WorkerProcess> StartAsync(HostSetup setup, Action<string> onActivity)
    {
        var process = Process.Start(
            new ProcessStartInfo("dotnet", [typeof(WorkerProcess).Assembly.Location, Command])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { ["DOTNET_GCHeapHardLimit"] = $"{setup.HeapBytes ?? 0:X}" },
            }
        )!;
        var ready = new TaskCompletionSource();
        process.OutputDataReceived += (_, line) =>
        {
            switch (line.Data)
            {
                case null:
                    ready.TrySetException(new InvalidOperationException("The worker ended before it was ready."));
                    break;
                case Ready:
                    ready.SetResult();
                    break;
                default:
                    onActivity(line.Data);
                    break;
            }
        };
        process.BeginOutputReadLine();
        await process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(setup));
        await ready.Task;
        return new WorkerProcess(process);
    }

    /// <summary>The worker's side. It serves until its input closes, so it cannot outlive its starter.</summary>
    public static async Task ServeAsync()
    {
        var setup = JsonSerializer.Deserialize<HostSetup>(Console.ReadLine()!)!;
        await using var host = await DurableHost.CreateAsync(setup);
        if (setup.Dropped is { } file)
        {
            Console.WriteLine(Ready);
            var blob = new BlobClient(setup.Store, StoreLayout.Incoming, file);
            await host.Triggers.FileDropped(blob, host.Client, default);
            return;
        }

        host.BeforeActivity = (name, _) => Console.WriteLine(name);
        await host.StartAsync();
        Console.WriteLine(Ready);
        await Task.Factory.StartNew(Console.ReadLine, TaskCreationOptions.LongRunning);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
