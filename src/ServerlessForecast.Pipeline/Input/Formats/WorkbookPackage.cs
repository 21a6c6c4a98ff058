using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// Opens an xlsx file. The library knows neither Strict Open XML nor <c>date1904="true"</c>, so such a workbook is
/// first copied in the spelling that it does know.
/// </summary>
internal static class WorkbookPackage
{
    private const string Strict = "http://purl.oclc.org/ooxml/";

    private static readonly (string Strict, string Transitional)[] Namespaces =
    [
        ($"{Strict}spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (
            $"{Strict}officeDocument/relationships",
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        ),
    ];

    public static bool Is(ZipArchive archive) =>
        archive.Entries.Any(entry => PathOf(entry).StartsWith("XL/WORKBOOK.", StringComparison.Ordinal));

    public static IEnumerable<Sheet> Sheets(Stream content, ZipArchive archive, Unpacker unpacker)
    {
        unpacker.Allow(archive.Entries.Sum(entry => (double)entry.Length));
        var book = archive.Entries.FirstOrDefault(entry => PathOf(entry) == "XL/WORKBOOK.XML");
        var (isStrict, date1904) = book is null ? default : Damage.Refuse(Workbook.Format, () => Dialect(book));
        using var copy =
            isStrict || date1904 == "true" ? Unpacker.Filled(Workbook.Format, to => Respell(archive, to)) : null;
        foreach (var sheet in Workbook.Sheets(copy ?? content, book is null ? null : date1904 is "1" or "true"))
        {
            yield return sheet;
        }
    }

    private static string PathOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/').ToUpperInvariant();

    private static XmlReader Xml(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new() { CloseInput = true });

    private static (bool IsStrict, string? Date1904) Dialect(ZipArchiveEntry book)
    {
        using var xml = Xml(book);
        xml.MoveToContent();
        var isStrict = xml.NamespaceURI.StartsWith(Strict, StringComparison.Ordinal);
        return (isStrict, xml.ReadToDescendant("workbookPr", xml.NamespaceURI) ? xml.GetAttribute("date1904") : null);
    }

    private static bool Respell(ZipArchive archive, Stream content)
    {
        using var copy = new ZipArchive(content, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var part in archive.Entries.Where(entry => Path.GetExtension(PathOf(entry)) is ".XML" or ".RELS"))
        {
            using var from = Xml(part);
            using var to = XmlWriter.Create(
                copy.CreateEntry(part.FullName, CompressionLevel.Fastest).Open(),
                new() { CloseOutput = true }
            );
            Respell(from, to);
        }

        return true;
    }

    private static void Respell(XmlReader from, XmlWriter to)
    {
        var isDate = false;
        while (from.Read())
        {
            if (from.NodeType == XmlNodeType.Element)
            {
                var isEmpty = from.IsEmptyElement;
                isDate = from.LocalName == "c" ? from.GetAttribute("t") == "d" : isDate && from.LocalName == "v";
                to.WriteStartElement(from.Prefix, from.LocalName, Transitional(from.NamespaceURI));
                while (from.MoveToNextAttribute())
                {
                    var value = (from.LocalName, from.Value) switch
                    {
                        ("date1904", "true") => "1",
                        ("t", "d") => "str",
                        _ => Transitional(from.Value),
                    };
                    to.WriteAttributeString(from.Prefix, from.LocalName, Transitional(from.NamespaceURI), value);
                }

                if (isEmpty)
                {
                    to.WriteEndElement();
                }
            }
            else if (from.NodeType == XmlNodeType.EndElement)
            {
                to.WriteFullEndElement();
            }
            else if (from.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace)
            {
                to.WriteString(isDate ? Rounded(from.Value) : from.Value);
            }
        }
    }

    private static string Transitional(string text) =>
        Namespaces.Aggregate(text, (name, each) =>
            name.Replace(each.Strict, each.Transitional, StringComparison.Ordinal)
        );

    /// <summary>Excel writes its fractions of a day out in full, as in 06:59:59.99999999999679.</summary>
    private static string Rounded(string iso) =>
        !iso.Contains('.', StringComparison.Ordinal) ? iso
        : TimeOnly.TryParse(iso, CultureInfo.InvariantCulture, out var time)
        && !iso.Contains('-', StringComparison.Ordinal)
            ? TypedCell.Text(time)
        : DateTime.TryParse(iso, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var date)
            ? TypedCell.Text(date)
        : iso;
}
