using System.Text;
using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.CountFiles;

namespace ServerlessForecast.Pipeline.Tests.Input;

internal sealed record WholeFile(
    IReadOnlyList<SiteReadings> Sites,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
);

internal static class Reader
{
    /// <param name="text">With a bar for each line end.</param>
    public static WholeFile Read(string text, ReadingOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text.Replace('|', '\n')), options);

    public static WholeFile Read(byte[] bytes, ReadingOptions? options = null)
    {
        var file = CountFile.Read(new MemoryStream(bytes), "ramp_2024.csv", options ?? new());
        return new WholeFile([.. file.Sites], file.Notes, file.Warnings);
    }

    public static Refusal Refusal(string text) => Assert.Throws<RefusedFileException>(() => Read(text)).Refusal;

    public static Refusal Refusal(byte[] bytes) => Assert.Throws<RefusedFileException>(() => Read(bytes)).Refusal;

    /// <param name="text">With a bar for each line end.</param>
    public static AuxiliaryFile Auxiliary(string text, ReadingOptions? options = null) =>
        Auxiliary(Encoding.UTF8.GetBytes(text.Replace('|', '\n')), options);

    public static AuxiliaryFile Auxiliary(byte[] bytes, ReadingOptions? options = null) =>
        new("list.csv", bytes, options ?? new(), DateTimeZone.Utc);

    /// <summary>Asserts that the file raised one doubt with these words or, if they are null, none.</summary>
    public static void AssertDoubt(this AuxiliaryFile file, string? words)
    {
        if (words is null)
        {
            Assert.Empty(file.Notes.Warnings);
        }
        else
        {
            Assert.Contains(words, Assert.Single(file.Notes.Warnings));
        }
    }

    /// <summary>Each site as "name interval start: counts", with a dash for an outage and the start in UTC.</summary>
    public static string Show(this WholeFile file) =>
        string.Join(
            "; ",
            file.Sites.Select(site =>
                FormattableString.Invariant(
                    $"{site.Site} {site.Interval} {site.Readings[0].Time:uuuu-MM-dd HH:mm}: {string.Join(' ', site.Readings.Select(each => each.Count is { } count ? FormattableString.Invariant($"{count}") : "-"))}"
                )
            )
        );
}
