using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ServerlessForecast.Core;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Reads <c>config/settings.json</c>.</summary>
public static class SettingsFile
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        AllowDuplicateProperties = false,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters =
        {
            new ScalarAsText(),
            new OneOrMany(),
            new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false),
        },
    };

    private static IEnumerable<string> Keys => KeysOf<Settings>();

    /// <summary>The store's settings; all defaults if it has no such file.</summary>
    /// <exception cref="SettingsException">The file is not valid.</exception>
    public static async Task<Settings> ReadAsync(IStore store, CancellationToken cancellation)
    {
        await using var file = await store.OpenAsync(StoreLayout.Settings, cancellation);
        var settings = file is null
            ? new Settings()
            : Parse(await new StreamReader(file.Content).ReadToEndAsync(cancellation));
        return settings.With(await FileFlags.ReadAsync(store, cancellation));
    }

    /// <summary>
    /// Makes some settings the store's. An earlier file is kept beside them, since its comments would be lost.
    /// </summary>
    public static async Task SaveAsync(IStore store, Settings settings, CancellationToken cancellation)
    {
        var earlier = await ReadAsync(store, cancellation);
        var json = ToJson(settings);
        if (JsonNode.DeepEquals(json, ToJson(earlier)))
        {
            return;
        }

        if (earlier.Schema is { } schema)
        {
            json.Insert(0, "$schema", schema);
        }

        await store.CopyAsync(StoreLayout.Settings, store, StoreLayout.EarlierSettings, cancellation);
        await store.WriteJsonAsync(StoreLayout.Settings, json, cancellation);
    }

    /// <summary>
    /// The keys that some settings had, and others lack. The zone is not one, since it stays with its files.
    /// </summary>
    public static IEnumerable<string> Dropped(Settings earlier, Settings now) =>
        ToJson(earlier with { Timezone = null }).Select(each => each.Key).Except(ToJson(now).Select(each => each.Key));

    private static JsonObject ToJson(Settings settings) =>
        JsonSerializer.SerializeToNode(settings, Options)!.AsObject();

    internal static Settings Parse(string json)
    {
        try
        {
            // A key of several words may be spelt as on the command line.
            var text = Keys.Concat(KeysOf<ReadingOptions>())
                .Aggregate(json, (edited, key) =>
                    edited.Replace(
                        $"\"{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}\"",
                        $"\"{key}\"",
                        StringComparison.Ordinal
                    )
                );
            return (JsonSerializer.Deserialize<Settings>(text, Options) ?? new Settings()).Validated();
        }
        catch (JsonException invalid)
        {
            var key = invalid.Path?.Split('.', '[', '\'').Skip(1).FirstOrDefault(part => part.Length > 0);
            var cause =
                key is null ? "This is not a JSON object. Check its braces, quotes and commas."
                : key == "files"
                    ? $"'files' holds patterns, each with valid options among {string.Join(", ", KeysOf<ReadingOptions>())}. See docs/input.md."
                : Keys.Contains(key)
                    ? $"'{key}' is given twice, or its value is malformed or of the wrong type. See docs/settings.md."
                : $"There is no setting '{key}'.{Suggestion.For(key, Keys)} The settings are {string.Join(", ", Keys)}.";
            throw new SettingsException($"{StoreLayout.Settings}, line {invalid.LineNumber + 1}: {cause}");
        }
        catch (SettingsException invalid)
        {
            throw new SettingsException($"{StoreLayout.Settings}: {invalid.Message}");
        }
    }

    internal static IEnumerable<string> KeysOf<T>() => Declaration.Of<T>().Select(each => each.Key);

    /// <summary>Lets a list of names be written as on the command line, in one string.</summary>
    private sealed class OneOrMany : JsonConverter<IReadOnlyList<string>>
    {
        public override IReadOnlyList<string> Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            var value = JsonElement.ParseValue(ref reader);
            return value.ValueKind == JsonValueKind.String
                    ? value.GetString()!.Split(',', StringSplitOptions.TrimEntries)
                : value.ValueKind == JsonValueKind.Array
                && value.EnumerateArray().All(each => each.ValueKind == JsonValueKind.String)
                    ? [.. value.EnumerateArray().Select(each => each.GetString()!)]
                : throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<string> value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.ToArray(), options);
    }

    /// <summary>Lets a model's option be written as a number or a Boolean, but not as null.</summary>
    private sealed class ScalarAsText : JsonConverter<string>
    {
        public override bool HandleNull => true;

        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType switch
            {
                JsonTokenType.String => reader.GetString(),
                JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False => Encoding.UTF8.GetString(
                    reader.ValueSpan
                ),
                JsonTokenType.Null when reader.CurrentDepth == 1 => null,
                _ => throw new JsonException(),
            };

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
