using System.Collections.ObjectModel;
using System.Globalization;
using System.Text.Json;

namespace ServerlessForecast.Core.Models;

/// <summary>Reads one model's options, and remembers which were asked for so that any other can be refused.</summary>
internal sealed class ModelOptions(string model, IReadOnlyDictionary<string, string> given)
{
    private readonly SortedSet<string> known = new(StringComparer.Ordinal);

    /// <summary>Lets a model read its options, and then refuses any that it did not ask for.</summary>
    public static T Read<T>(string model, IReadOnlyDictionary<string, string>? given, Func<ModelOptions, T> read)
    {
        var options = new ModelOptions(model, given ?? ReadOnlyDictionary<string, string>.Empty);
        var result = read(options);
        options.RefuseUnknown();
        return result;
    }

    public double? Number(string name, double minimum, double maximum)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= minimum
            && value <= maximum
            ? value
            : throw Invalid(name, FormattableString.Invariant($"a number from {minimum} to {maximum}"));
    }

    public int? Whole(string name, int minimum, int maximum) =>
        Text(name) is not { } text
            ? null
            : ParseWhole(text, minimum, maximum) ?? throw Invalid(name, $"a whole number from {minimum} to {maximum}");

    /// <summary>Whole numbers with commas between them.</summary>
    public int[]? Wholes(string name, int minimum, int maximum) =>
        Text(name)
            ?.Split(',')
            .Select(text =>
                ParseWhole(text, minimum, maximum)
                ?? throw Invalid(name, $"whole numbers from {minimum} to {maximum}, with commas between them")
            )
            .ToArray();

    /// <summary>An enum member, written in kebab-case.</summary>
    public T Choice<T>(string name, T byDefault)
        where T : struct, Enum => Choice<T>(name) ?? byDefault;

    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>()
            .ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));
        return Text(name) is not { } text ? null
            : choices.TryGetValue(text, out var choice) ? choice
            : throw Invalid(name, $"one of {string.Join(", ", choices.Keys)}");
    }

    /// <summary>The error for an option that was given, but is not what it must be.</summary>
    public FormatException Invalid(string name, string expected) =>
        new($"The option '{name}' of {model} is '{given[name]}'. It must be {expected}.");

    private static int? ParseWhole(string text, int minimum, int maximum) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= minimum && value <= maximum
            ? value
            : null;

    private void RefuseUnknown()
    {
        if (given.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            var remedy = known.Count == 0 ? "It takes none." : $"It takes {string.Join(", ", known)}.";
            throw new FormatException($"The model {model} has no option '{unknown}'. {remedy}");
        }
    }

    private string? Text(string name)
    {
        known.Add(name);
        return given.GetValueOrDefault(name);
    }
}
