using System.Text.Json;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Words a reading option for a remedy, with a flag that can be pasted into a command.</summary>
internal static class OptionText
{
    /// <summary>As in "layout to events (--layout events)".</summary>
    public static string To<T>(string key, T value)
        where T : struct, Enum
    {
        var word = JsonNamingPolicy.CamelCase.ConvertName($"{value}");
        return $"{key} to {word} ({Flag(key)} {word})";
    }

    /// <summary>As in "countColumns (--count-columns "in,out")".</summary>
    /// <param name="values">Each must be <see cref="IsPlain"/>.</param>
    public static string To(string key, params IEnumerable<string> values) =>
        $"{key} ({Flag(key)} \"{string.Join(',', values)}\")";

    /// <summary>The option's name alone, if the values are too many or would not survive a command line.</summary>
    public static string ToIfPlain(string key, IReadOnlyList<string> values) =>
        values.Count <= 10 && values.All(IsPlain) ? To(key, values) : key;

    /// <summary>Whether a user's text means nothing to a shell or a list, within double quotes.</summary>
    public static bool IsPlain(string text) =>
        text.Length <= 40
        && text is not ['-', ..]
        && text.All(each => char.IsLetterOrDigit(each) || each is ' ' or '_' or '-' or '.');

    private static string Flag(string key) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}";
}
