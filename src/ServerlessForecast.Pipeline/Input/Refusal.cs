using System.Text.Json.Serialization;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Why a file cannot be read, and what to do about it.</summary>
/// <param name="Line">The line at fault, from 1.</param>
public sealed record Refusal(int Line, string Cause, string Remedy)
{
    /// <summary>Whether the reading broke off, so that nothing is known about the file. It is not stored.</summary>
    [JsonIgnore]
    public bool IsUnjudged { get; init; }

    public string Describe(string file) => $"{file}, line {Line}: {Cause} {Remedy}";
}
