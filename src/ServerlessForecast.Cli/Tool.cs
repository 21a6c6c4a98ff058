using System.CommandLine;
using ServerlessForecast.Cli.Commands;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli;

/// <summary>The <c>sforecast</c> command line.</summary>
internal static class Tool
{
    public static RootCommand CreateCommands(Terminal terminal)
    {
        var root = new RootCommand(
            "Forecasts counts, fills their outages and totals them, and says how far to trust each."
        )
        {
            RunCommand.Create(terminal),
            InspectCommand.Create(terminal),
            DemoCommand.Create(terminal),
            ModelsCommand.Create(terminal),
            HolidaysCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            UploadCommand.Create(terminal),
            FetchCommand.Create(terminal),
        };
        Examples.AddTo(root);
        return root;
    }

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        // A file's name may start with @, so it must not be taken for a file of arguments.
        var parsed = CreateCommands(terminal)
            .Parse(
                arguments is [] ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
        if (parsed.Errors.Count > 0)
        {
            terminal.Error($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See sforecast --help.");
            return ExitCode.WrongUsage;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { Output = terminal.Output, EnableDefaultExceptionHandler = false }
            );
        }
        catch (Exception wrong) when (wrong is UsageException or SettingsException)
        {
            terminal.Error(wrong.Message);
            return ExitCode.WrongUsage;
        }
        catch (Exception fault) when (fault is StoreException or IOException or UnauthorizedAccessException)
        {
            terminal.Error(fault.Message);
            return ExitCode.Incomplete;
        }
        catch (Exception fault) when (AccountFault.Explain(fault) is { } explanation)
        {
            terminal.Error(explanation);
            return ExitCode.Incomplete;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error("The memory ran out. Give the tool more, and run the command again.");
            return ExitCode.Incomplete;
        }
        catch (OperationCanceledException)
        {
            terminal.Error("Interrupted. Run the command again to carry on from here.");
            return ExitCode.Interrupted;
        }
    }
}
