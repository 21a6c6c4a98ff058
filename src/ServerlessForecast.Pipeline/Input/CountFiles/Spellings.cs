using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Joins the series of a file that are one site.</summary>
internal static class Spellings
{
    /// <summary>
    /// A site may go on from one sheet to the next, and its name may be mistyped in a row or two. Such a slip differs
    /// in case or punctuation only, is far rarer than the name, and has times that the name lacks.
    /// </summary>
    public static IEnumerable<WrittenSeries> Merge(IEnumerable<PendingSeries> written, ReadingNotes notes) =>
        written
            .GroupBy(
                series => series.Site.Replace('\u00A0', ' '),
                (_, same) => Pending([.. same.OrderBy(part => part.Site, StringComparer.Ordinal)])
            )
            .GroupBy(series => Words.Letters(series.Site) is { Length: > 0 } letters ? letters : series.Site)
            .SelectMany(pending =>
            {
                List<WrittenSeries> alike = [.. pending.Select(series => series.Load())];
                var usual = alike.MaxBy(series => series.Rows.Count)!;
                var slips = alike
                    .Where(series =>
                        20 * series.Rows.Count < usual.Rows.Count
                        && !series.Rows.Select(row => row.Time).Intersect(usual.Rows.Select(row => row.Time)).Any()
                    )
                    .ToList();
                slips.ForEach(slip =>
                    notes.Warn(
                        $"{Quote(slip.Site)} in line {slip.Rows[0].Line} is taken to be {Quote(usual.Site)}.",
                        "Correct its name."
                    )
                );
                List<WrittenSeries> sites = [.. alike.Except(slips)];
                if (sites.Count > 1)
                {
                    notes.Warn(
                        $"{ReadingNotes.List(sites.Select(series => series.Site))} are kept as separate sites, although their names are nearly the same.",
                        "If they are one site, spell them alike."
                    );
                }

                return sites.Select(series =>
                    series != usual || slips.Count == 0
                        ? series
                        : usual with
                        {
                            Rows = [.. Joined([usual, .. slips]).Rows.OrderBy(row => row.Line)],
                        }
                );
            });

    /// <summary>Their names differ at most in spaces that do not break, which nobody can see.</summary>
    private static PendingSeries Pending(PendingSeries[] parts) =>
        new(parts[0].Site, () => Joined(Array.ConvertAll(parts, part => part.Load())));

    private static WrittenSeries Joined(WrittenSeries[] parts) =>
        parts is [var only] ? only : parts[0] with { Rows = [.. parts.SelectMany(part => part.Rows)] };
}
