using System.Diagnostics;
using ServerlessForecast.Cli.Display;

namespace ServerlessForecast.Cli.Tests;

internal sealed record ToolResult(int Exit, string Output, string Error)
{
    /// <summary>Starts the built tool as a process, and so under its own runtime settings and not the tests'.</summary>
    public static Process Start(string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static async Task<ToolResult> OfProcessAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolResult(process.ExitCode, texts[0], texts[1]);
    }

    public static async Task<ToolResult> OfAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exit = await Tool.RunAsync(arguments, new Terminal(output, error, isInteractive: false));
        return new ToolResult(exit, output.ToString(), error.ToString());
    }
}
