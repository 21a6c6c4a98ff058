using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Parses JSON and JSON Lines, and leaves finding their tables to <see cref="JsonTables"/>.</summary>
internal static partial class JsonText
{
    /// <summary>The parser keeps 12 bytes for each.</summary>
    private const int MostTokens = 20_000_000;

    /// <param name="start">The first characters, without leading space. A title in brackets is not JSON.</param>
    public static bool Matches(string start) => Opening().IsMatch(start);

    public static IEnumerable<Sheet> Sheets(Stream content, Encoding encoding, ReadingNotes notes)
    {
        var json = Utf8(content, encoding);
        var (position, line) = (0, 1);
        int LineOf(JsonElement element)
        {
            json.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out var at);
            line +=
                at >= position ? json.Span[position..at].Count((byte)'\n') : -json.Span[at..position].Count((byte)'\n');
            position = at;
            return line;
        }

        var (tables, values) = (new JsonTables(LineOf), Values(json));
        foreach (var value in values)
        {
            using var document = JsonDocument.Parse(json[value], new() { AllowTrailingCommas = true });
            tables.Add(document.RootElement, isAlone: values.Count == 1);
        }

        notes.Assumptions.Add(values.Count > 1 ? "JSON Lines." : "JSON.");
        return tables.Sheets();
    }

    private static ReadOnlyMemory<byte> Utf8(Stream content, Encoding encoding)
    {
        if (content.Length > Limits.JsonBytes)
        {
            throw Limits.Exceeded(1, "128 MiB of JSON");
        }

        var bytes = new byte[content.Length];
        content.Position = 0;
        content.ReadExactly(bytes);
        bytes = encoding is UTF8Encoding ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
        return bytes.AsMemory(bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0);
    }

    /// <summary>Checks all of the text, and finds each value at its top level.</summary>
    private static List<Range> Values(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span, new() { AllowMultipleValues = true, AllowTrailingCommas = true });
        var (values, start, tokens) = (new List<Range>(), 0, 0);
        try
        {
            while (reader.Read())
            {
                if (++tokens > MostTokens)
                {
                    throw Limits.Exceeded(1, $"{MostTokens} names and values");
                }

                if (reader.ValueIsEscaped || !System.Text.Unicode.Utf8.IsValid(reader.ValueSpan))
                {
                    _ = reader.GetString();
                }

                if (
                    reader is
                    { CurrentDepth: 0, TokenType: not (JsonTokenType.StartArray or JsonTokenType.StartObject) }
                )
                {
                    values.Add(start..(start = (int)reader.BytesConsumed));
                }
            }

            return values;
        }
        catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
        {
            throw new RefusedFileException(
                1
                    + (int)(
                        (invalid as JsonException)?.LineNumber
                        ?? json.Span[..(int)reader.BytesConsumed].Count((byte)'\n')
                    ),
                "The file starts as JSON, but is not valid from here, or is cut short.",
                "Export it again."
            );
        }
    }

    [GeneratedRegex("""^(?:\[\s*)*(?:\{\s*(?:"[^"]*"\s*:|\})|\]\s*$|(?<=\[\s*\[\s*)["\d]|(?<=\[)"[^"]*"\s*,)""")]
    private static partial Regex Opening();
}
