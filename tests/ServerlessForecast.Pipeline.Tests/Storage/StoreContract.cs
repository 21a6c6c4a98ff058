using System.Text;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Tests.Storage;

/// <summary>What every store must do.</summary>
public abstract class StoreContract
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    protected abstract IStore Store { get; }

    [Fact]
    public async Task AnEmptyStore_HasNothingAndForgivesDeletes()
    {
        await Store.DeleteAsync("work/absent", Token);
        await Store.DeleteFolderAsync("work/absent", Token);

        Assert.Null(await Store.OpenAsync("series/absent", Token));
        Assert.Empty(await Store.ListAsync("incoming", Token));
    }

    [Fact]
    public async Task AWrite_ReplacesTheContentAndTheVersion()
    {
        const string Path = "incoming/Île 100%/a#b.csv";
        await WriteAsync(Path, "first");
        var earlier = (await Store.ListAsync("incoming", Token)).Single();

        await WriteAsync(Path, "second");

        await using var file = await Store.OpenAsync(Path, Token);
        Assert.Equal("second", await new StreamReader(file!.Content).ReadToEndAsync(Token));
        Assert.Equal((await Store.ListAsync("incoming", Token)).Single(), file.File);
        Assert.NotEqual(earlier.Version, file.File.Version);
    }

    [Fact]
    public async Task AWriteThatBreaksOff_LeavesTheOldContent()
    {
        await WriteAsync("results/a", "old");
        using var damaged = new System.IO.Compression.GZipStream(
            new MemoryStream(new byte[100]),
            System.IO.Compression.CompressionMode.Decompress
        );

        await Assert.ThrowsAsync<InvalidDataException>(() => Store.WriteAsync("results/a", damaged, Token));

        Assert.Equal("old"u8.ToArray(), await Store.ReadBytesAsync("results/a", Token));
    }

    [Fact]
    public async Task LongContentThatIsMadeAsItGoes_AppearsWholeOrNotAtAll()
    {
        var content = new byte[9 << 20];
        new Random(1).NextBytes(content);
        async Task WriteThenBreakAsync(Stream stream)
        {
            await stream.WriteAsync(content, Token);
            Assert.Null(await Store.OpenAsync("results/a", Token));
            throw new InvalidDataException();
        }

        await Assert.ThrowsAsync<InvalidDataException>(() => Store.WriteAsync("results/a", WriteThenBreakAsync, Token));
        Assert.Empty(await Store.ListAsync("results", Token));

        await Store.WriteAsync("results/a", async stream => await stream.WriteAsync(content, Token), Token);
        Assert.Equal(content, await Store.ReadBytesAsync("results/a", Token));
    }

    [Fact]
    public async Task AFolder_IsListedAndDeletedAtEveryDepth_WithoutItsNamesakes()
    {
        foreach (var path in new[] { "work/a/z", "work/a/b/c", "work/ab/c", "work/a/gone" })
        {
            await WriteAsync(path, "");
        }

        await Store.DeleteAsync("work/a/gone", Token);
        Assert.Equal(["work/a/b/c", "work/a/z"], (await Store.ListAsync("work/a", Token)).Select(file => file.Path));

        Assert.Empty(await Store.ListFoldersAsync("work/ab", Token));
        Assert.Equal(["b"], await Store.ListFoldersAsync("work/a", Token));
        await Store.DeleteFolderAsync("work/a", Token);
        Assert.Equal(["work/ab/c"], (await Store.ListAsync("work", Token)).Select(file => file.Path));
    }

    [Fact]
    public async Task ALock_KeepsUpdatesFromOverlapping()
    {
        await Task.WhenAll(
            Enumerable
                .Range(0, 5)
                .Select(_ =>
                    Task.Run(
                        async () =>
                        {
                            await using var held = await Store.LockAsync("tally", Token);
                            var tally = await Store.ReadBytesAsync("work/tally", Token) ?? [];
                            await Task.Delay(20, Token);
                            await Store.WriteBytesAsync("work/tally", [.. tally, 1], Token);
                        },
                        Token
                    )
                )
        );

        Assert.Equal([1, 1, 1, 1, 1], await Store.ReadBytesAsync("work/tally", Token));
    }

    [Fact]
    public async Task ALock_IsSeenOnlyWhileItIsHeld()
    {
        Assert.False(await Store.IsLockedAsync("a", Token));
        await using (await Store.LockAsync("a", Token))
        {
            Assert.True(await Store.IsLockedAsync("a", Token));
        }

        Assert.False(await Store.IsLockedAsync("a", Token));
    }

    private Task WriteAsync(string path, string text) =>
        Store.WriteBytesAsync(path, Encoding.UTF8.GetBytes(text), Token);
}
