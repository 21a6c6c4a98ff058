// dotnet run -c Release --project tests/ServerlessForecast.Benchmarks -- [--csv FILE [--site NAME]] [--models a,b]
// Without a file the counts are simulated. Those that were used are left in out/benchmarks/counts.csv, for peers.R.
// Also: simulate SITES YEARS FOLDER, day SITES FILE and weather FILE write input for whole runs, costs FILE times every
// model roughly, and draws and kernels time the code that stands in for a library.
using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ServerlessForecast.Benchmarks;

const string Output = "out/benchmarks";

switch (args)
{
    case ["simulate", var sites, var years, var folder]:
        SimulatedSites.Write(
            int.Parse(sites, CultureInfo.InvariantCulture),
            int.Parse(years, CultureInfo.InvariantCulture),
            folder
        );
        return 0;
    case ["day", var sites, var file]:
        SimulatedSites.WriteNextDay(int.Parse(sites, CultureInfo.InvariantCulture), file);
        return 0;
    case ["draws"]:
        return Run<DrawBenchmarks>(Job.ShortRun);
    case ["kernels"]:
        return Run<KernelBenchmarks>(Job.ShortRun);
    case ["weather", var file]:
        SimulatedSites.WriteWeather(file);
        return 0;
    case ["costs", var file]:
        ModelCosts.Print(file, Console.Out);
        return 0;
}

if (args.Chunk(2).Any(pair => pair is not ["--csv" or "--site" or "--models", _]))
{
    Console.Error.WriteLine("The options are --csv FILE, --site NAME and --models a,b.");
    return 2;
}

string? Option(string name) => args.Chunk(2).LastOrDefault(pair => pair[0] == name)?[1];
FitBenchmarks.Models = Option("--models")?.Split(',') ?? FitBenchmarks.Models;
if (!FitBenchmarks.Models.All(FitBenchmarks.Cases.ContainsKey))
{
    Console.Error.WriteLine($"The models are {string.Join(", ", FitBenchmarks.Cases.Keys)}.");
    return 2;
}

try
{
    FitBenchmarks.Source = Option("--csv") is { } path
        ? BenchmarkYear.Read(path, Option("--site"))
        : FitBenchmarks.Source;
}
catch (Exception fault) when (fault is FormatException or IOException)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}

Directory.CreateDirectory(Output);
FitBenchmarks.Source.Write($"{Output}/counts.csv");

return Run<FitBenchmarks>(Job.Default);

// In this process, so that the benchmarks see the counts that were read here.
static int Run<T>(Job job)
{
    var summary = BenchmarkRunner.Run<T>(
        DefaultConfig.Instance.WithArtifactsPath(Output).AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
    );
    return summary.Reports.Length > 0 && summary.Reports.All(report => report.Success) ? 0 : 1;
}
