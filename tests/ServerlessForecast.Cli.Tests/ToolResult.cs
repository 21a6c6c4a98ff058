using ServerlessForecast.Cli.Display;

namespace ServerlessForecast.Cli.Tests;

internal sealed record ToolResult(int Exit, string Output, string Error)
{
    public static async Task<ToolResult> OfAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exit = await Tool.RunAsync(arguments, new Terminal(output, error, isInteractive: false));
        return new ToolResult(exit, output.ToString(), error.ToString());
    }
}
