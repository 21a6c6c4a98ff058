using System.Collections.Concurrent;
using System.Diagnostics;
using Azure.Storage.Blobs;
using DurableTask.Core;
using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;
using static System.FormattableString;

namespace ServerlessForecast.LocalHost;

/// <summary>
/// Runs a folder's files through two workers on Azurite, then again with nothing new, and then with one more file.
/// </summary>
internal static class ScaleBenchmark
{
    /// <param name="settings">The path of a <c>settings.json</c>; null for the defaults.</param>
    /// <param name="nextDay">The path of the last run's file; null for no such run.</param>
    public static async Task RunAsync(string folder, string? settings, string? nextDay, TextWriter output)
    {
        using var azurite = new Azurite();
        var account = azurite.NewAccount();
        var store = new BlobStore(new BlobServiceClient(account));
        async Task UploadAsync(string file, string? path = null)
        {
            await using var content = File.OpenRead(file);
            await store.WriteAsync(path ?? StoreLayout.IncomingFile(Path.GetFileName(file)), content, default);
        }

        await (settings is null ? Task.CompletedTask : UploadAsync(settings, StoreLayout.Settings));
        foreach (var file in Directory.EnumerateFiles(folder))
        {
            await UploadAsync(file);
        }

        var tally = new ConcurrentDictionary<string, int>();
        void Count(string name) => tally.AddOrUpdate(name, 1, (_, count) => count + 1);
        using var proxy = new StorageProxy(account);
        proxy.Decide = (method, path) =>
        {
            Count(path.Contains("comp=list", StringComparison.Ordinal) ? "LIST" : method);
            return StorageFault.None;
        };

        // As in host.json, and Durable's default.
        var setup = new HostSetup(azurite.NewAccount(), proxy.Account) { Activities = 2, Partitions = 4 };
        await using var starter = await DurableHost.CreateAsync(setup);
        using var first = await WorkerProcess.StartAsync(setup, Count);
        using var second = await WorkerProcess.StartAsync(setup, Count);
        TimeSpan Cpu() => first.Process.TotalProcessorTime + second.Process.TotalProcessorTime;

        async Task MeasureAsync(string night)
        {
            tally.Clear();
            var (watch, before) = (Stopwatch.StartNew(), Cpu());
            await starter.Triggers.Nightly(new TimerInfo(), starter.Client, default);
            var run = (await starter.Client.FinishedRunsAsync(TimeSpan.FromHours(2))).Single();
            if (run.OrchestrationStatus != OrchestrationStatus.Completed)
            {
                throw new InvalidOperationException($"The run failed: {run.Output}");
            }

            first.Process.Refresh();
            second.Process.Refresh();
            var peak = Math.Max(first.Process.PeakWorkingSet64, second.Process.PeakWorkingSet64) >> 20;
            await output.WriteLineAsync(
                Invariant(
                    $"{night}: {watch.Elapsed.TotalSeconds:0} s, workers' CPU {(Cpu() - before).TotalSeconds:0} s, peak {peak} MB"
                )
            );
            await output.WriteLineAsync(
                $"  {string.Join(", ", tally.OrderBy(each => each.Key).Select(each => $"{each.Key} {each.Value}"))}"
            );
        }

        await MeasureAsync("Everything new");
        await MeasureAsync("Nothing new");
        if (nextDay is not null)
        {
            await UploadAsync(nextDay);
            await MeasureAsync("One more day");
        }

        foreach (var top in new[] { "series", "work", "results/latest" })
        {
            await output.WriteLineAsync(
                $"{top}: {(await store.ListAsync(top, default)).Sum(file => file.Length) >> 10} KB"
            );
        }
    }
}
