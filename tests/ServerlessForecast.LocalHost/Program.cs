using ServerlessForecast.LocalHost;

switch (args)
{
    case [WorkerProcess.Command]:
        await WorkerProcess.ServeAsync();
        return 0;
    case ["benchmark", var folder, .. var options]
        when options.Chunk(2).All(pair => pair is ["--settings" or "--day", _]):
        string? Option(string name) => options.Chunk(2).LastOrDefault(pair => pair[0] == name)?[1];
        await ScaleBenchmark.RunAsync(folder, Option("--settings"), Option("--day"), Console.Out);
        return 0;
    default:
        await Console.Error.WriteLineAsync("Usage: benchmark FOLDER_OF_COUNT_FILES [--settings FILE] [--day FILE]");
        return 2;
}
