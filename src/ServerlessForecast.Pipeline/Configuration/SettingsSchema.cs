using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>The JSON schema of <c>settings.json</c>, from the declarations.</summary>
public static class SettingsSchema
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Text()
    {
        var schema = Of<Settings>();
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "ServerlessForecast settings");
        schema["properties"]!
            .AsObject()
            .Insert(
                0,
                "$schema",
                new JsonObject { ["description"] = "Where this schema is. It changes nothing.", ["type"] = "string" }
            );
        schema["$defs"] = new JsonObject
        {
            ["names"] = new JsonObject { ["type"] = new JsonArray("array", "string"), ["items"] = Typed("string") },
            ["reading"] = Of<ReadingOptions>(),
        };
        return schema.ToJsonString(Readable) + "\n";
    }

    private static JsonObject Of<T>() =>
        new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                Declaration.Of<T>().Select(each => KeyValuePair.Create<string, JsonNode?>(each.Key, Of(each)))
            ),
        };

    private static JsonObject Of(Declaration declaration)
    {
        var (setting, type) = (declaration.Setting, declaration.Type);
        var schema =
            setting.Schema is { } given ? JsonNode.Parse(given)!.AsObject()
            : declaration.Choices is [_, ..] choices
                ? new() { ["enum"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]) }
            : type == typeof(bool) ? Typed("boolean")
            : type == typeof(string) ? Typed("string")
            : type == typeof(int) ? Integer(setting)
            : type == typeof(IReadOnlyList<int>)
                ? new()
                {
                    ["type"] = "array",
                    ["minItems"] = 1,
                    ["items"] = Integer(setting),
                }
            : type == typeof(IReadOnlyList<string>) ? Defined("names")
            : type == typeof(IReadOnlyDictionary<string, ReadingOptions>)
                ? new() { ["type"] = "object", ["additionalProperties"] = Defined("reading") }
            : throw new NotSupportedException($"Give the setting {declaration.Key} a schema.");
        schema.Insert(0, "description", setting.Description);
        return schema;
    }

    private static JsonObject Integer(SettingAttribute setting)
    {
        var schema = Typed("integer");
        if (setting.Least > int.MinValue)
        {
            schema["minimum"] = setting.Least;
        }

        if (setting.Most < int.MaxValue)
        {
            schema["maximum"] = setting.Most;
        }

        return schema;
    }

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject Defined(string name) => new() { ["$ref"] = $"#/$defs/{name}" };
}
