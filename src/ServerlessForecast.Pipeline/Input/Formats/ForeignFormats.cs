using System.IO.Compression;
using System.Text;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Names the formats that are not read, so that none is taken for text without dates.</summary>
internal static class ForeignFormats
{
    /// <summary>Each byte is written as the character with its number.</summary>
    private static readonly (int Offset, string Signature, string Name)[] Signatures =
    [
        (0, "%PDF-", "a PDF document"),
        (0, "{\\rtf", "an RTF document"),
        (0, "\u0089PNG", "a PNG image"),
        (0, "\u00FF\u00D8\u00FF", "a JPEG image"),
        (0, "GIF8", "a GIF image"),
        (0, "7z\u00BC\u00AF", "a 7z archive"),
        (0, "Rar!", "a RAR archive"),
        (257, "ustar\0", "a tar archive"),
        (257, "ustar  \0", "a tar archive"),
        (4, "1AY&SY", "compressed with bzip2"),
        (0, "\u00FD7zXZ", "compressed with xz"),
        (0, "(\u00B5/\u00FD", "compressed with Zstandard"),
        (0, "\u001F\u008B", "compressed with gzip twice"),
        (0, "SQLite format 3", "an SQLite database"),
        (8, "DUCK@", "a DuckDB database"),
        (4, "Standard Jet DB", "an Access database"),
        (4, "Standard ACE DB", "an Access database"),
        (0, "\u0089HDF", "HDF5 or NetCDF"),
        (0, "CDF\u0001", "NetCDF"),
        (0, "CDF\u0002", "NetCDF"),
        (0, "ARROW1\0", "Arrow or Feather"),
        (0, "Obj\u0001", "Avro"),
        (0, "RDX2\n", "R data"),
        (0, "RDX3\n", "R data"),
        (0, "X\n\0\0\0", "R data"),
        (0, "$FL2", "SPSS data"),
        (0, "<stata_dta>", "Stata data"),
        (0, "\0\0'\n", "a shapefile"),
    ];

    /// <returns>Null unless the first bytes are those of such a format.</returns>
    public static string? Of(byte[] head)
    {
        var bytes = Encoding.Latin1.GetString(head);
        return Array
            .Find(Signatures, each =>
                bytes.Length > each.Offset
                && bytes.AsSpan(each.Offset).StartsWith(each.Signature, StringComparison.Ordinal)
            )
            .Name;
    }

    /// <param name="start">The first characters, without leading space.</param>
    public static string? OfText(string start) =>
        start is not ['<', ..] ? null
        : start.Contains("<html", StringComparison.OrdinalIgnoreCase)
        || start.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
        || start.StartsWith("<table", StringComparison.OrdinalIgnoreCase)
            ? "a web page (HTML)"
        : start.StartsWith("<?xml", StringComparison.Ordinal) || start.Contains("</", StringComparison.Ordinal) ? "XML"
        : null;

    /// <summary>Documents that are zip archives inside.</summary>
    public static string? Of(ZipArchive archive) =>
        archive
            .Entries.Select(entry =>
                entry.FullName switch
                {
                    "content.xml" => "an OpenDocument file",
                    "word/document.xml" => "a Word document",
                    "ppt/presentation.xml" => "a PowerPoint presentation",
                    "Index/Document.iwa" => "a Numbers or Pages document",
                    _ => null,
                }
            )
            .FirstOrDefault(name => name is not null);

    public static RefusedFileException Refusal(string name) =>
        new(
            1,
            $"The file is {name}, which is not read.",
            "Give the table as CSV, xlsx, Parquet or JSON, alone or in a zip archive."
        )
        {
            HoldsNoTable = true,
        };
}
