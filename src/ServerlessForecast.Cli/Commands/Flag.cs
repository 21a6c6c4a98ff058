using System.CommandLine;
using System.Globalization;

namespace ServerlessForecast.Cli.Commands;

/// <summary>Declares flags and reads their values. A flag that was not given is null.</summary>
internal static class Flag
{
    public static Option<string> Valued(this Command command, string name, string example, string description) =>
        Add(command, new Option<string>(name) { HelpName = example, Description = description });

    public static Option<bool> Switch(this Command command, string name, string description) =>
        Add(command, new Option<bool>(name) { Description = description });

    public static bool? IsOn(this ParseResult parsed, Option<bool> flag) =>
        parsed.GetResult(flag) is { Implicit: false } ? parsed.GetValue(flag) : null;

    public static string[]? List(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static int? Number(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } text ? Whole(flag, text) : null;

    public static int[]? Numbers(this ParseResult parsed, Option<string> flag) =>
        parsed.List(flag)?.Select(text => Whole(flag, text)).ToArray();

    public static object? Choice(this ParseResult parsed, Option<string> flag, Type choices) =>
        parsed.GetValue(flag) is not { } text ? null
        : Enum.GetNames(choices).Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse(choices, text, ignoreCase: true)
        : throw new UsageException($"{flag.Name} takes {flag.HelpName}, and not '{text}'.");

    private static Option<T> Add<T>(Command command, Option<T> flag)
    {
        command.Add(flag);
        return flag;
    }

    private static int Whole(Option flag, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new UsageException($"{flag.Name} takes whole numbers, and '{text}' is not one.");
}
