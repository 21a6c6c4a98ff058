using ServerlessForecast.LocalHost;

switch (args)
{
    case [WorkerProcess.Command]:
        await WorkerProcess.ServeAsync();
        return 0;
    case ["benchmark", var folder, .. { Length: <= 1 } settings]:
        await ScaleBenchmark.RunAsync(folder, settings.SingleOrDefault(), Console.Out);
        return 0;
    default:
        await Console.Error.WriteLineAsync("Usage: benchmark FOLDER_OF_COUNT_FILES [SETTINGS_FILE]");
        return 2;
}
