using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace ServerlessForecast.Pipeline.Report.Markup;

/// <summary>Markup. Text can only get into it encoded, so a site's name or a note is never taken for markup.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>The literal parts are markup. Each hole is encoded, unless it is itself markup.</summary>
    public static Html Of(ref Template template) => new(template.ToString());

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts));

    /// <summary>Reads a file that is part of the product.</summary>
    public static Html FromUtf8(byte[]? bytes) => new(Encoding.UTF8.GetString(bytes ?? []));

    public byte[] ToUtf8() => Encoding.UTF8.GetBytes(markup);

    public override string ToString() => markup;

    /// <summary>Numbers and dates are written the same in every locale.</summary>
    [InterpolatedStringHandler]
    internal readonly ref struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(Html? markup) => text.Append(markup?.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin("", parts);

        public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

        public void AppendFormatted(IFormattable? value, string? format = null) =>
            AppendFormatted(value?.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => text.ToString();
    }
}
