using System.Globalization;
using ServerlessForecast.Cli;
using ServerlessForecast.Cli.Display;

// Messages and numbers are the same in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
return await Tool.RunAsync(args, new Terminal(Console.Out, Console.Error, isInteractive: !Console.IsErrorRedirected));
