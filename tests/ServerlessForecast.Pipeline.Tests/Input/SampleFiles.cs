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

    /// <summary>The least that makes an xlsx file. Times are stored as serial numbers with a date style.</summary>
    public static byte[] Workbook(params (string Name, IEnumerable<string[]> Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            text.Length == 0 ? "<c/>"
            : DateTime.TryParseExact(text, "s", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? FormattableString.Invariant($"<c s=\"1\"><v>{time.ToOADate()}</v></c>")
            : double.TryParse(text, CultureInfo.InvariantCulture, out _) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var entry = zip.CreateEntry(path).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            var names = sheets.Select(
                (sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\"/>"
            );
            var links = sheets.Select(
                (_, i) =>
                    $"<Relationship Id=\"s{i}\" Type=\"{Kinds}/worksheet\" Target=\"worksheets/sheet{i + 1}.xml\"/>"
            );
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r=\"{Kinds}\"><sheets>{string.Concat(names)}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{string.Concat(links)}"
                    + $"<Relationship Id=\"t\" Type=\"{Kinds}/styles\" Target=\"styles.xml\"/></Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"
            );
            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>");
                Add(
                    $"xl/worksheets/sheet{i + 1}.xml",
                    $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }
}
