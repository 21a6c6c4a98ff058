using System.Security.Cryptography;
using ServerlessForecast.Pipeline.Report.Markup;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>The frame of every page. It holds its own style and script, and its policy forbids any request.</summary>
internal static class Page
{
    private static readonly Html Style = Resource("report.css");
    private static readonly Html Script = Resource("report.js");
    private static readonly string ScriptHash = Convert.ToBase64String(SHA256.HashData(Script.ToUtf8()));

    public static byte[] Of(string title, string runId, Html body) =>
        Html.Of(
                $"""
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{ScriptHash}'">
                <title>{title}</title><link rel="icon" href="data:,"><style>{Style}</style></head>
                <body><main>{body}</main>
                <footer>ServerlessForecast {Product.Version.Split('+')[
                    0
                ]}, run {runId}. The Parquet tables beside this report hold every figure.</footer>
                <script>{Script}</script></body></html>

                """
            )
            .ToUtf8();

    private static Html Resource(string name)
    {
        using var stream = typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Html.FromUtf8(bytes);
    }
}
