using ServerlessForecast.Cli;
using ServerlessForecast.Cli.Display;

return await Tool.RunAsync(args, new Terminal(Console.Out, Console.Error, isInteractive: !Console.IsErrorRedirected));
