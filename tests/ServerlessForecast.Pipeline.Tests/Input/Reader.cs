using System.Text;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Tests.Input;

internal static class Reader
{
    /// <param name="text">With a bar for each line end.</param>
    public static CountFile Read(string text, ReadingOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text.Replace('|', '\n')), options);

    public static CountFile Read(byte[] bytes, ReadingOptions? options = null) =>
        CountFile.Read(new MemoryStream(bytes), "ramp_2024.csv", options ?? new());

    /// <summary>Each site as "name interval start: counts", with a dash for an outage and the start in UTC.</summary>
    public static string Show(this CountFile file) =>
        string.Join(
            "; ",
            file.Sites.Select(site =>
                FormattableString.Invariant(
                    $"{site.Site} {site.Interval} {site.Readings[0].Time:uuuu-MM-dd HH:mm}: {string.Join(' ', site.Readings.Select(each => each.Count is { } count ? FormattableString.Invariant($"{count}") : "-"))}"
                )
            )
        );
}
