using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Input;

/// <summary>Writes a table, given as rows of cells, in each format.</summary>
internal static class SampleFiles
{
    public static string Text(IEnumerable<string[]> rows, char separator = ',') =>
        string.Concat(
            rows.Select(row =>
                string.Join(separator, row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + "\r\n"
            )
        );

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Written by DuckDB, which chooses the columns' types.</summary>
    public static byte[] Parquet(IEnumerable<string[]> rows)
    {
        using var folder = new TempFolder();
        DuckDb.Query(
            folder.Root,
            $"COPY (FROM read_csv('{folder.Write("in.csv", Text(rows))}', header = true)) TO '{folder["out.parquet"]}'"
        );
        return File.ReadAllBytes(folder["out.parquet"]);
    }

    /// <param name="files">Texts with a bar for each line end. They are stored as they are, without compression.</param>
    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var content = entry.Open();
                content.Write(Encoding.UTF8.GetBytes(text.Replace('|', '\n')));
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Workbook(params (string Name, IEnumerable<string[]> Rows)[] sheets) =>
        Workbook(
            [.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))],
            "0",
            isStrict: false
        );

    /// <summary>A worksheet's row. Times are stored as serial numbers with a date style.</summary>
    public static string Row(string[] cells)
    {
        static string Cell(string text) =>
            text.Length == 0 ? "<c/>"
            : DateTime.TryParseExact(text, "s", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? FormattableString.Invariant($"<c s=\"1\"><v>{time.ToOADate()}</v></c>")
            : double.TryParse(text, CultureInfo.InvariantCulture, out _) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        return $"<row>{string.Concat(cells.Select(Cell))}</row>";
    }

    /// <summary>The least that makes an xlsx file. Style 1 is a date with a time, and style 2 a time alone.</summary>
    public static byte[] Workbook((string Name, string Rows)[] sheets, string date1904, bool isStrict)
    {
        var (main, kinds) = isStrict
            ? (
                "http://purl.oclc.org/ooxml/spreadsheetml/main",
                "http://purl.oclc.org/ooxml/officeDocument/relationships"
            )
            : (
                "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
                "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
            );
        var names = sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\"/>");
        var links = sheets.Select(
            (_, i) => $"<Relationship Id=\"s{i}\" Type=\"{kinds}/worksheet\" Target=\"worksheets/sheet{i + 1}.xml\"/>"
        );
        return Zip([
            (
                "xl/workbook.xml",
                $"<workbook xmlns=\"{main}\" xmlns:r=\"{kinds}\"><workbookPr date1904=\"{date1904}\"/>"
                    + $"<sheets>{string.Concat(names)}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + $"{string.Concat(links)}<Relationship Id=\"t\" Type=\"{kinds}/styles\" Target=\"styles.xml\"/>"
                    + "</Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet xmlns=\"{main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/>"
                    + "<xf numFmtId=\"20\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"xl/worksheets/sheet{i + 1}.xml",
                        $"<worksheet xmlns=\"{main}\"><sheetData>{sheet.Rows}</sheetData></worksheet>"
                    )
            ),
        ]);
    }
}
