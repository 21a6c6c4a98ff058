using System.CommandLine;
using ServerlessForecast.Pipeline.Declarations;

namespace ServerlessForecast.Cli.Commands;

/// <summary>Gives a command a flag for each setting that a record declares.</summary>
internal sealed class DeclaredFlags<T>
    where T : new()
{
    private readonly List<(Declaration Declaration, Func<ParseResult, object?> Read)> flags;

    /// <param name="only">The keys that are wanted; all if there are none.</param>
    public DeclaredFlags(Command command, params string[] only) =>
        flags = [
            .. from each in Declaration.Of<T>()
            where each.Setting.HasFlag && (only is [] || only.Contains(each.Key))
            select (each, Add(command, each)),
        ];

    public T Read(ParseResult parsed) =>
        flags.Aggregate(new T(), (read, flag) => flag.Declaration.With(read, flag.Read(parsed)));

    private static Func<ParseResult, object?> Add(Command command, Declaration declaration)
    {
        var (name, type, setting) = ($"--{declaration.FlagName}", declaration.Type, declaration.Setting);
        if (type == typeof(bool))
        {
            var toggle = command.Switch(name, setting.Description);
            return parsed => parsed.IsOn(toggle);
        }

        var flag = command.Valued(name, setting.Example ?? ExampleOf(declaration), setting.Description);
        return parsed =>
            type.IsEnum ? parsed.Choice(flag, type)
            : type == typeof(int) ? parsed.Number(flag)
            : type == typeof(IReadOnlyList<int>) ? parsed.Numbers(flag)
            : type == typeof(string) ? parsed.GetValue(flag)
            // A file's name may have a comma.
            : setting.NamesFiles && parsed.GetValue(flag) is { } path && File.Exists(path) ? new[] { path }
            : parsed.List(flag);
    }

    private static string ExampleOf(Declaration declaration) =>
        declaration.Choices is [_, ..] choices ? string.Join('|', choices)
        : declaration.Setting.NamesFiles ? "file"
        : declaration.Type == typeof(int) ? "n"
        : declaration.Type == typeof(string) ? "name"
        : "a,b";
}
