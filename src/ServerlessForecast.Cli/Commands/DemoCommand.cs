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
        var command = new Command("demo", "Simulate two years at three boat ramps, and run them.") { output };
        var flags = new DeclaredFlags<Settings>(command);
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(parsed.GetRequiredValue(output), flags.Read(parsed), terminal, cancellation)
        );
        return command;
    }

    private static async Task<int> RunAsync(
        string store,
        Settings flags,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        terminal.Output.WriteLine(
            $"These counts are simulated: hourly launches at three imaginary ramps in {SimulatedCoast.FirstYear} and {SimulatedRamp.DemoYear},"
        );
        terminal.Output.WriteLine("with outages, a closure for repairs, a group of two ramps, and the daily wind.");
        InputFile[] files =
        [
            .. SimulatedCoast.RampYears.Select(ramp => new InputFile($"{ramp.Name}-{ramp.Year}.csv", () =>
                new MemoryStream(Encoding.UTF8.GetBytes(ramp.ToCsv()))
            )),
        ];

        // They go the way of files that flags name, so a user's own flags win, and wrong usage writes nothing.
        var scratch = Directory.CreateTempSubdirectory("sforecast-");
        string Saved(string name, string text)
        {
            File.WriteAllText(Path.Join(scratch.FullName, name), text);
            return Path.Join(scratch.FullName, name);
        }

        try
        {
            var own = new Settings
            {
                Holidays = ["AU-WA"],
                Groups = Saved("simulated-groups.csv", SimulatedCoast.Groups),
                Closed = Saved("simulated-closures.csv", SimulatedCoast.Closures),
                Covariates = Saved("simulated-wind.csv", SimulatedCoast.Wind()),
            };
            return await StoreRun.RunAsync(
                StoreAddress.Open(store),
                new Delivery(files, new ReadingOptions(), true),
                flags.Over(own),
                savesFlags: false,
                terminal,
                cancellation
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
