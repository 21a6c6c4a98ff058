using System.CommandLine;
using System.Text;
using ServerlessForecast.Cli.Demo;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            HelpName = "dir",
            Description = "The store to write.",
            DefaultValueFactory = _ => "demo",
        };
        var command = new Command("demo", "Simulate a year at three boat ramps, with outages, and run it.") { output };
        var flags = new DeclaredFlags<Settings>(command);
        command.SetAction(
            (parsed, cancellation) =>
            {
                terminal.Output.WriteLine(
                    $"These counts are simulated: hourly launches at three imaginary ramps in {SimulatedRamp.DemoYear}."
                );
                InputFile[] files =
                [
                    .. SimulatedRamp.All.Select(ramp => new InputFile($"{ramp.Name}-{ramp.Year}.csv", () =>
                        new MemoryStream(Encoding.UTF8.GetBytes(ramp.ToCsv()))
                    )),
                ];
                return StoreRun.RunAsync(
                    StoreAddress.Open(parsed.GetRequiredValue(output)),
                    new Delivery(files, new ReadingOptions()),
                    flags.Read(parsed).Over(new Settings { Holidays = ["AU-WA"] }),
                    savesFlags: false,
                    terminal,
                    cancellation
                );
            }
        );
        return command;
    }
}
