using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;

namespace ServerlessForecast.Core.Options;

/// <summary>
/// A model's options as typed properties, where null leaves the default. It is also the dictionary of names and texts
/// that settings use, so it goes wherever options do.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for what callers use it as.")]
public abstract class TypedOptions : IReadOnlyDictionary<string, string>
{
    private protected TypedOptions() { }

    /// <inheritdoc/>
    public int Count => Texts.Count;

    /// <inheritdoc/>
    public IEnumerable<string> Keys => Texts.Keys;

    /// <inheritdoc/>
    public IEnumerable<string> Values => Texts.Values;

    private Dictionary<string, string> Texts =>
        field ??= (
            from property in GetType().GetProperties()
            where property.CanWrite && property.GetValue(this) is not null
            select (JsonNamingPolicy.CamelCase.ConvertName(property.Name), Text(property.GetValue(this)!))
        ).ToDictionary();

    /// <inheritdoc/>
    public string this[string key] => Texts[key];

    /// <inheritdoc/>
    public bool ContainsKey(string key) => Texts.ContainsKey(key);

    /// <inheritdoc/>
    public bool TryGetValue(string key, [MaybeNullWhen(false)] out string value) => Texts.TryGetValue(key, out value);

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => Texts.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static string Text(object value) =>
        value switch
        {
            Enum member => JsonNamingPolicy.KebabCaseLower.ConvertName($"{member}"),
            IEnumerable<int> numbers => string.Join(',', numbers.Select(number => Text(number))),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
