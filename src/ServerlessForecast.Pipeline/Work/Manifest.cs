using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>What a run was made from and what it wrote. It is written last, so it marks the run as complete.</summary>
public sealed record Manifest(
    int FormatVersion,
    string RunId,
    string ProductVersion,
    Settings Settings,
    IReadOnlyList<ManifestInput> Inputs,
    IReadOnlyDictionary<string, string> ConfigFiles,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ManifestTable> Tables
)
{
    /// <summary>The rows of <c>attention</c>. A run of release 0.1 has none.</summary>
    public IReadOnlyList<Doubt> Attention { get; init; } = [];

    /// <summary>The assumptions made in reading each of <see cref="ConfigFiles"/>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? ConfigNotes { get; init; }

    /// <returns>Null if the store has no results yet.</returns>
    public static Task<Manifest?> ReadLatestAsync(IStore store, CancellationToken cancellation) =>
        ReadAsync(store, StoreLayout.Latest, cancellation);

    internal static Task<Manifest?> ReadAsync(IStore store, string folder, CancellationToken cancellation) =>
        store.ReadVersionedAsync<Manifest>(PathIn(folder), cancellation);

    internal static string PathIn(string folder) => $"{folder}/{StoreLayout.ManifestName}";
}

/// <param name="Name">The file's path below <c>incoming/</c>.</param>
/// <param name="Sha256">The hash of the file as it was last read.</param>
/// <param name="UsedSha256">
/// The hash of the content that the run used. After a refusal it is an earlier one, or null.
/// </param>
public sealed record ManifestInput(
    string Name,
    string Sha256,
    string? UsedSha256,
    Refusal? Refusal,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    internal static ManifestInput Of(Source source) =>
        new(
            source.Name,
            source.Attempt.Sha256,
            source.Accepted?.Sha256,
            source.Attempt.Refusal,
            source.Accepted?.Notes ?? [],
            source.Accepted?.Warnings ?? []
        );
}

public sealed record ManifestTable(string Name, long Rows);
