using System.IO.Compression;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Reads the files of a zip archive, in the order of their names.</summary>
internal static class ZipFiles
{
    public const string Format = "a workbook or a zip archive";

    public static ZipArchive Open(Stream content) => Damage.Refuse(Format, () =>
        {
            var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            return archive.Entries.Count <= Limits.Entries
                ? archive
                : throw Limits.Exceeded(1, $"{Limits.Entries} files");
        });

    /// <param name="read">Gives the tables of one unpacked file.</param>
    public static IEnumerable<Sheet> Sheets(
        ZipArchive archive,
        Unpacker unpacker,
        ReadingOptions options,
        ReadingNotes notes,
        Func<Stream, ReadingOptions, IEnumerable<Sheet>> read
    )
    {
        var files = archive
            .Entries.Select(entry => (Entry: entry, Name: entry.FullName.Replace('\\', '/')))
            .Where(file => !IsPacking(file.Name))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToList();

        // The option names files of the archive or, if it names none, sheets of its workbooks.
        var chosen = files.FindAll(file => options.Chooses(file.Name) || options.Chooses(file.Name.Split('/')[^1]));
        var own = chosen.Count > 0 ? options with { Sheets = null } : options;
        notes.Assumptions.Add($"A zip archive of {ReadingNotes.List(files.Select(file => file.Name))}.");
        foreach (var (entry, name) in chosen.Count > 0 ? chosen : files)
        {
            using var content = unpacker.Extract(entry);
            foreach (var sheet in Within(name, read(content, own), notes))
            {
                yield return sheet with
                {
                    Entry = name,
                    Rows = Within(name, sheet.Rows, notes),
                };
            }
        }
    }

    /// <summary>Folders, what an operating system adds, and what describes the data.</summary>
    private static bool IsPacking(string name) =>
        name.Split('/').Any(part => part is "__MACOSX" or (['.', _, ..] and not ".."))
        || name.Split('/')[^1].ToUpperInvariant() is "" or "THUMBS.DB" or "DESKTOP.INI" or "DATAPACKAGE.JSON"
        || name.Split('/')[^1].Split('.')[0].ToUpperInvariant() is "README" or "LICENSE" or "LICENCE";

    /// <summary>Says which file a refusal is about, and passes over one of a foreign format.</summary>
    private static IEnumerable<T> Within<T>(string name, IEnumerable<T> items, ReadingNotes notes)
    {
        using var each = items.GetEnumerator();
        while (Advance())
        {
            yield return each.Current;
        }

        bool Advance()
        {
            try
            {
                return each.MoveNext();
            }
            catch (RefusedFileException foreign) when (foreign.HoldsNoTable)
            {
                notes.Warn(
                    $"{Quote(name)} was passed over. {foreign.Message}",
                    "If it holds no counts, name the others with sheets."
                );
                return false;
            }
            catch (RefusedFileException refused)
            {
                throw refused.In($"File {Quote(name)}: ");
            }
        }
    }
}
