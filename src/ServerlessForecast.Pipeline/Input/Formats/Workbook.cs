using System.IO.Compression;
using ExcelDataReader;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Reads Excel workbooks. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    /// <summary>Each sheet must be read before the next is asked for.</summary>
    public static IEnumerable<Sheet> Sheets(Stream content, bool isZipped)
    {
        if (isZipped)
        {
            using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.Bytes)
            {
                throw Limits.Exceeded(1, "1 GiB once unpacked");
            }

            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
            {
                throw new RefusedFileException(
                    1,
                    "The file is a zip archive, but not an Excel workbook.",
                    "Unpack it, or save it as xlsx or CSV."
                );
            }
        }

        // The library needs the code pages to be registered before it is configured.
        var western = TextEncodings.Western;
        content.Position = 0;
        using var reader = ExcelReaderFactory.CreateReader(
            content,
            new ExcelReaderConfiguration { LeaveOpen = true, FallbackEncoding = western }
        );
        do
        {
            yield return new Sheet(reader.Name, Rows(reader), IsTyped: true);
        } while (reader.NextResult());
    }

    private static IEnumerable<Row> Rows(IExcelDataReader reader)
    {
        for (var line = 1; reader.Read(); line++)
        {
            var width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
            {
                width--;
            }

            string[] cells = [.. Enumerable.Range(0, width).Select(column => TypedCell.Text(reader.GetValue(column)))];
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return width <= Limits.Columns
                    ? new Row(line, cells)
                    : throw Limits.Exceeded(line, $"{Limits.Columns} columns");
            }
        }
    }
}
