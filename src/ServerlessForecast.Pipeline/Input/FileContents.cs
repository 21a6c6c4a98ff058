using System.IO.Compression;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Input.Layouts;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Opens a file of any format, and reads each of its tables.</summary>
internal static class FileContents
{
    /// <param name="site">The site of counts that nothing else names.</param>
    public static List<PendingSeries> Read(
        Stream content,
        string site,
        ReadingOptions options,
        ReadingNotes notes,
        bool mayBeZipped
    )
    {
        if (content.Length > Limits.Bytes)
        {
            throw Limits.Exceeded(1, "1 GiB");
        }

        var magic = new byte[4];
        content.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        content.Position = 0;
        switch (magic)
        {
            case [0x1F, 0x8B, ..] when mayBeZipped:
                using (var unpacked = Decoding("gzip", () => Gunzip(content)))
                {
                    notes.Assumptions.Add("Compressed with gzip.");
                    return Read(unpacked, site, options, notes, mayBeZipped: false);
                }

            case [(byte)'P', (byte)'K', 3, 4]
            or [0xD0, 0xCF, 0x11, 0xE0]:
                return Decoding("a workbook", () =>
                    ReadWorkbook(Workbook.Sheets(content, isZipped: magic[0] == 'P'), site, options, notes)
                );
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1']:
                return Decoding("Parquet", () =>
                    ReadTable(ParquetSheet.Open(content), site, options with { HeaderLine = 1 }, notes)
                );
            default:
                return ReadText(content, site, options, notes);
        }
    }

    /// <summary>
    /// A library meets damaged bytes with any exception at all, and each means that the file is damaged.
    /// </summary>
    private static T Decoding<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception damage) when (damage is not RefusedFileException && !IsFullDisk(damage))
        {
            throw new RefusedFileException(
                1,
                $"The file starts as {format}, but is damaged, cut short or protected.",
                "Export it again."
            );
        }
    }

    /// <summary>ENOSPC, or ERROR_DISK_FULL on Windows: the machine's fault and not the file's.</summary>
    private static bool IsFullDisk(Exception fault) => fault is IOException && (fault.HResult & 0xFFFF) is 28 or 112;

    private static FileStream Gunzip(Stream content)
    {
        // The stream ends quietly where a file was cut short, so the length that gzip notes at its end is checked.
        var trailer = new byte[4];
        content.Seek(-trailer.Length, SeekOrigin.End);
        content.ReadExactly(trailer);
        content.Position = 0;
        using var packed = new GZipStream(content, CompressionMode.Decompress, leaveOpen: true);
        var (unpacked, buffer) = (Scratch.Create(), new byte[1 << 16]);
        try
        {
            while (packed.Read(buffer) is > 0 and var read)
            {
                unpacked.Write(
                    buffer,
                    0,
                    unpacked.Position + read <= Limits.Bytes ? read : throw Limits.Exceeded(1, "1 GiB once unpacked")
                );
            }

            // Of several members, as in files that were joined, the last is the one whose length is noted.
            unpacked.Position =
                BitConverter.ToUInt32(trailer) <= unpacked.Length ? 0 : throw new InvalidDataException();
            return unpacked;
        }
        catch
        {
            unpacked.Dispose();
            throw;
        }
    }

    private static List<PendingSeries> ReadText(Stream content, string site, ReadingOptions options, ReadingNotes notes)
    {
        var encoding = options.Encoding is { } name ? TextEncodings.Find(name)! : TextEncodings.Detect(content, notes);
        if (
            options.Separator is null
            && TrafxLog.Matches(DelimitedText.Open(content, encoding, ",", new ReadingNotes()).Rows.Take(60))
        )
        {
            notes.Assumptions.Add("A TRAFx log, with a site for each counter.");
            List<PendingSeries> counters =
            [
                .. TrafxLog
                    .Tables(DelimitedText.Open(content, encoding, ",", notes).Rows)
                    .SelectMany(table =>
                        ReadTable(table.Sheet, site, new ReadingOptions { Layout = table.Layout }, notes)
                    ),
            ];
            return counters.Count > 0 ? counters : throw NoCounts(1);
        }

        return ReadTable(DelimitedText.Open(content, encoding, options.Separator, notes), site, options, notes);
    }

    private static List<PendingSeries> ReadTable(Sheet sheet, string site, ReadingOptions options, ReadingNotes notes)
    {
        var table = RawTable.Read(sheet, options.HeaderLine, notes)
            ?? throw new RefusedFileException(1, "The file is empty.", "Export it again.");
        return table.Lines.Count == 0
            ? throw new RefusedFileException(
                table.HeaderLine,
                "The file has a header and no rows.",
                "Add the counts below it."
            )
            : [.. new TableReader(table, site, sheet.IsTyped, options, notes).Read() ?? throw NoCounts(table.Lines[0])];
    }

    private static List<PendingSeries> ReadWorkbook(
        IEnumerable<Sheet> sheets,
        string site,
        ReadingOptions options,
        ReadingNotes notes
    )
    {
        var tables = new List<(string Name, RawTable Table, ReadingNotes Notes)>();
        foreach (
            var sheet in sheets.Where(sheet =>
                options.Sheets?.Contains(sheet.Name, StringComparer.OrdinalIgnoreCase) ?? true
            )
        )
        {
            var own = new ReadingNotes();
            tables.AddRange(
                RawTable.Read(sheet, options.HeaderLine, own) is { } table
                    ? [(Words.Name(sheet.Name!), table, own)]
                    : []
            );
        }

        // A sheet of remarks may hold a date or two. Among several sheets of counts, each is a site or a period.
        var dated = tables
            .Where(each => tables.Count == 1 || (each.Table.Lines.Count > 2 && RowTimes.HasDates(each.Table)))
            .ToList();
        foreach (var (name, _, _) in tables.Except(dated))
        {
            notes.Warn(
                $"The sheet {RefusedFileException.Quote(name)} holds no dated rows, and was passed over.",
                "If it holds no counts, name the others with sheets."
            );
        }

        var series = new List<PendingSeries>();
        foreach (var (name, table, own) in dated)
        {
            var prefix = $"Sheet {RefusedFileException.Quote(name)}: ";
            var isSite =
                dated.Count > 1
                && !SiteNames.IsPeriod(name)
                && !table.Columns.Any(column => column.Name.IsSite)
                && options.SiteColumns is null;
            try
            {
                series.AddRange(
                    new TableReader(
                        table,
                        isSite ? name : site,
                        true,
                        isSite ? options with { Site = name } : options,
                        own
                    ).Read() ?? throw NoCounts(table.HeaderLine)
                );
            }
            catch (RefusedFileException refused)
            {
                throw new RefusedFileException(
                    refused.Refusal.Line,
                    prefix + refused.Refusal.Cause,
                    refused.Refusal.Remedy
                );
            }

            notes.Assumptions.AddRange(own.Assumptions.Select(note => prefix + note));
            foreach (var doubt in own.Doubts)
            {
                notes.Warn(prefix + doubt.Detail, doubt.Remedy);
            }
        }

        return series.Count > 0 ? series : throw NoCounts(1);
    }

    private static RefusedFileException NoCounts(int line) =>
        new(
            line,
            "No column holds dates.",
            "Give each row a time such as 2025-01-31T07:00, or name the column with timeColumns."
        );
}
