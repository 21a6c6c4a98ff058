using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>A file that goes with the counts, such as covariates or outages, in any format that counts have.</summary>
/// <param name="Name">As it is to be written under <c>files</c> in the settings.</param>
/// <param name="Zone">That of times without an offset.</param>
internal sealed record AuxiliaryFile(string Name, byte[] Content, ReadingOptions Options, DateTimeZone Zone)
{
    /// <summary>The order of the run's other dates, for a file that does not settle its own.</summary>
    public DateOrder? UsualOrder { get; init; }

    public ReadingNotes Notes { get; } = new();

    /// <summary>Where its options go, for the end of a remedy.</summary>
    public string InSettings => $"for {Quote(Name)} under files in config/settings.json";

    /// <summary>Reads each of its tables: one, or the sheets of a workbook.</summary>
    /// <param name="usualHeader">The header to suggest if the file's will not do.</param>
    /// <param name="keys">The header is the row that best matches these and the site.</param>
    /// <exception cref="RefusedFileException">The file or one of its tables cannot be read.</exception>
    public List<T> Read<T>(string usualHeader, Heading[] keys, Func<AuxiliaryTable, IEnumerable<T>> read)
    {
        List<AuxiliaryTable> tables =
        [
            .. new FileFormat(Notes, withBooleans: true)
                .Sheets(new MemoryStream(Content), Options)
                .Select(sheet =>
                    AuxiliaryTable.Read(this, sheet, sheet.HeaderLine ?? Options.HeaderLine, usualHeader, keys)
                )
                .OfType<AuxiliaryTable>(),
        ];
        if (tables.Count == 0)
        {
            throw Options.Sheets is null
                ? new RefusedFileException(
                    1,
                    "The file is empty.",
                    $"Start the file with a line such as: {usualHeader}"
                )
                : new RefusedFileException(1, "The chosen sheets are absent or empty.", "Correct sheets.");
        }

        var (used, rows) = (WithData(tables, keys), new List<T>());
        foreach (var table in used)
        {
            var prefix = table.Sheet is { } sheet ? $"Sheet {Quote(sheet)}: " : "";
            var isSite = used.Count > 1 && !SiteNames.IsPeriod(table.Sheet ?? "");
            try
            {
                rows.AddRange(read(isSite ? table with { Site = Words.Name(table.Sheet!) } : table));
            }
            catch (RefusedFileException refused)
            {
                throw refused.In(prefix);
            }

            Notes.Add(prefix, table.Notes);
        }

        return rows;
    }

    /// <summary>
    /// Leaves out a workbook's sheets of remarks. If none holds data, the first is kept to be refused.
    /// </summary>
    private List<AuxiliaryTable> WithData(List<AuxiliaryTable> tables, Heading[] keys)
    {
        if (tables.Count == 1)
        {
            return tables;
        }

        // A key to the columns names one in each row, where a header names several or stands over dates.
        int Named(AuxiliaryTable table) => keys.Append(Heading.Site).SelectMany(table.Matching).Distinct().Count();
        bool IsDated(AuxiliaryTable table) => table.Raw.Lines.Count > 0 && RowTimes.HasDates(table.Raw);
        var used = tables.FindAll(table => Named(table) > 1 || (Named(table) == 1 && IsDated(table)));
        used = used.Count > 0 ? used : [tables.Find(table => Named(table) > 0 || IsDated(table)) ?? tables[0]];
        foreach (var table in tables.Except(used))
        {
            var note = $"The sheet {Quote(table.Sheet ?? "")} was passed over.";
            if (Options.Sheets is not null || Named(table) > 0 || (IsDated(table) && table.Raw.Lines.Count > 2))
            {
                Notes.Warn(note, "Give it a header like the others, or choose those with sheets.");
            }
            else
            {
                Notes.Assumptions.Add(note);
            }
        }

        return used;
    }
}
