using System.Security.Cryptography;
using System.Text;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.CountFiles;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>Brings <c>series/</c> and <c>rejected/</c> into line with one file of <c>incoming/</c>.</summary>
public static class IngestStep
{
    /// <param name="name">The file's path below <c>incoming/</c>. If it is gone, its counts are removed.</param>
    /// <returns>Why the file was refused or could not be read; null if it was read.</returns>
    public static Task<Refusal?> RunAsync(
        IStore store,
        string name,
        Settings settings,
        CancellationToken cancellation
    ) => RunAsync(store, name, settings, limits: null, cancellation);

    /// <inheritdoc cref="RunAsync(IStore, string, Settings, CancellationToken)"/>
    public static async Task<Refusal?> RunAsync(
        IStore store,
        string name,
        Settings settings,
        WorkerLimits? limits,
        CancellationToken cancellation
    )
    {
        // The blob trigger and a run's scan can reach one file together.
        await using var held = await store.LockAsync(StoreLayout.Key(name), cancellation);
        var earlier = await store.ReadVersionedAsync<Source>(StoreLayout.Source(name), cancellation);
        await using var file = await store.OpenAsync(StoreLayout.IncomingFile(name), cancellation);
        if (file is not null && earlier is not null && earlier.IsCurrent(file.File, settings))
        {
            return earlier.Attempt.Refusal;
        }

        var source = file is null
            ? null
            : await ReadAsync(store, name, file, settings, limits, earlier?.Accepted, cancellation);
        var refusal = source?.Attempt.Refusal;
        await (
            refusal is null or { IsUnjudged: true }
                ? store.DeleteAsync(StoreLayout.RejectionNote(name), cancellation)
                : store.WriteBytesAsync(StoreLayout.RejectionNote(name), Note(name, refusal), cancellation)
        );
        await (
            source is null
                ? store.DeleteAsync(StoreLayout.Source(name), cancellation)
                : store.WriteJsonAsync(StoreLayout.Source(name), source, cancellation)
        );

        var stored = await store.ListAsync(StoreLayout.Parts(name), cancellation);
        foreach (
            var path in stored.Select(part => part.Path).Except(source?.Accepted?.Parts.Select(part => part.Path) ?? [])
        )
        {
            await store.CopyAsync(path, store, StoreLayout.Retired(path), cancellation);
            await store.DeleteAsync(path, cancellation);
        }

        return refusal;
    }

    private static async Task<Source> ReadAsync(
        IStore store,
        string name,
        OpenFile file,
        Settings settings,
        WorkerLimits? limits,
        AcceptedContent? earlier,
        CancellationToken cancellation
    )
    {
        var options = settings.ReadingOf(name);
        var attempt = new Attempt(file.File.Version, "", Source.Describe(options), null) { ReadBy = Product.Version };

        // This run must say that the file is missing. No reader has judged it, so the next run comes back to it.
        Source Unjudged(Refusal report) =>
            new(
                StoreFormat.Version,
                name,
                attempt with
                {
                    Refusal = report with { IsUnjudged = true },
                    ReadBy = null,
                },
                earlier
            );

        await using var guard = limits is null
            ? null
            : await CrashGuard.EnterAsync(store, name, attempt, limits.Crashes, cancellation);
        if (limits is not null && guard is null)
        {
            return Unjudged(CrashGuard.Report);
        }

        try
        {
            var room = limits?.ScratchBytes - file.File.Length ?? Limits.Bytes;
            await using var content = await Scratch.CopyOfAsync(
                file.File.Length > Limits.Bytes ? throw Limits.Exceeded(1, "1 GiB")
                    : room < 0 ? throw Scratch.Full()
                    : file.Content,
                cancellation
            );
            attempt = attempt with
            {
                Sha256 = Convert.ToHexStringLower(await SHA256.HashDataAsync(content, cancellation)),
            };
            content.Position = 0;
            var read = CountFile.Read(content, name, options, room);
            var parts = new List<SeriesPart>();
            foreach (var site in read.Sites.Where(site => site.Readings.Count > 0))
            {
                var bytes = await PartFile.EncodeAsync(site, cancellation);
                var path =
                    $"{StoreLayout.Parts(name)}/{StoreLayout.Key(site.Site)}-{StoreLayout.Digest(bytes)}.parquet";
                await store.WriteBytesAsync(path, bytes, cancellation);
                parts.Add(
                    new SeriesPart(
                        site.Site,
                        site.Interval.ToString(),
                        options.Timezone ?? "UTC",
                        site.Readings.Count,
                        path
                    )
                    {
                        IsCumulative = site.IsCumulative,
                        AbsentIsZero = site.AbsentIsZero,
                        First = site.Readings[0].Time.ToDateTimeUtc(),
                        Last = site.Readings[^1].Time.ToDateTimeUtc(),
                        Counted = site.Readings.Count(reading => reading.Count is not null),
                    }
                );
            }

            // Copying a store dates its files anew, which must not change which of them wins an overlap.
            var replaced = earlier?.Sha256 == attempt.Sha256 ? null : earlier;
            var arrived = earlier is not null && replaced is null ? earlier.Modified : file.File.Modified;
            var accepted = new AcceptedContent(attempt.Sha256, arrived, parts, read.Notes, read.Warnings)
            {
                Doubts = Replacement.Shortfall(replaced?.Parts ?? [], parts) is { } lost
                    ? [lost, .. read.Doubts]
                    : read.Doubts,
            };
            return new Source(StoreFormat.Version, name, attempt, accepted);
        }
        catch (RefusedFileException refused)
        {
            return new Source(StoreFormat.Version, name, attempt with { Refusal = refused.Refusal }, earlier);
        }
        catch (ReaderFaultException fault)
        {
            return Unjudged(fault.Report);
        }
        catch (Exception fault) when (ReaderFaultException.Shortage(fault) is { } report)
        {
            return Unjudged(report);
        }
    }

    private static byte[] Note(string name, Refusal refusal) =>
        Encoding.UTF8.GetBytes(
            $"file: {name}\nline: {refusal.Line}\ncause: {refusal.Cause}\nremedy: {refusal.Remedy}\n"
        );
}
