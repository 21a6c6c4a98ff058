using System.Diagnostics;
using ServerlessForecast.Cli.Display;

namespace ServerlessForecast.Cli.Tests;

internal sealed record ToolResult(int Exit, string Output, string Error)
{
    /// <summary>A shell's background job ignores Ctrl-C, and would pass that on to the tool.</summary>
    public static Process StartInterruptible(string[] arguments) =>
        Start("env", ["--default-signal=INT", "dotnet", typeof(Tool).Assembly.Location, .. arguments]);

    /// <summary>Runs the built tool as a process, and so under its own runtime settings and not the tests'.</summary>
    public static Task<ToolResult> OfProcessAsync(params string[] arguments) =>
        OfProgramAsync("dotnet", [typeof(Tool).Assembly.Location, .. arguments]);

    public static async Task<ToolResult> OfProgramAsync(string program, string[] arguments)
    {
        using var process = Start(program, arguments);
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

    private static Process Start(string program, string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
}
