using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Deals the cells of a table out to its series, and names those.</summary>
/// <param name="fileSite">The site of counts that nothing else names.</param>
internal sealed class TableSeries(CountTable table, ColumnRoles roles, string fileSite)
{
    private readonly IReadOnlyList<Field> fields = roles.Fields;

    public List<PendingSeries> Collect()
    {
        var values =
            roles.Counts.Count == 0
                ? [_ => 1]
                : CountValues.Read(table.Raw, roles.Counts, roles.Rows, table.Options, table.Notes);
        if (roles.Dated is not null)
        {
            CountValues.NoteSums(roles.Counts, values, roles.Rows, table.Notes);
        }

        // A cell is numbered by its row and field. Limits.Cells keeps that within an int.
        double? Value(int cell) => values[cell % fields.Count](cell / fields.Count);
        WrittenRow Written(int cell)
        {
            var (row, field) = Math.DivRem(cell, fields.Count);
            var (time, offset) = fields[field].TimeAt(row)!.Value;
            return new WrittenRow(table.Raw.Lines[row], time, offset, Value(cell));
        }

        var kind = roles.Kind == RowKind.Step && table.Options.Repeats == RepeatKind.Add ? RowKind.Part : roles.Kind;
        var series = Cells(Value)
            .ToLookup(each =>
                each.Value.Count > 0 && (!HasSeriesForColumns || each.Value.Exists(cell => Value(cell) is not null))
            );
        NoteEmpty(
            [.. series[false].Select(each => each.Key)],
            series[true].Select(each => each.Value[0] / fields.Count)
        );
        return
        [
            .. series[true]
                .Select(site => new PendingSeries(site.Key, () =>
                    new(site.Key, InOrder(site.Value).ConvertAll(Written), kind, roles.AreEnds)
                )),
        ];
    }

    /// <summary>Whether a site has a series for each column, of which it need not use all.</summary>
    private bool HasSeriesForColumns => roles is { Dated: not null, Sites.Count: > 0, Fields.Count: > 1 };

    private List<int> InOrder(List<int> cells) =>
        roles.RunsDown ? [.. cells.OrderBy(cell => cell % fields.Count)] : cells;

    /// <param name="counted">A row of each series that has counts.</param>
    private void NoteEmpty(List<string> empty, IEnumerable<int> counted)
    {
        if (empty.Count == 0)
        {
            return;
        }

        table.Notes.Assumptions.Add($"Empty, and so left out: {ReadingNotes.List(empty)}.");
        if (
            roles.Sites.Count > 0
            && roles.Rows.Select(roles.SiteAt).Except(counted.Select(roles.SiteAt)).ToList() is { Count: > 0 } sites
        )
        {
            table.Notes.Warn(
                $"{ReadingNotes.List(sites)} has rows but no count in any column, and was left out.",
                "Add its counts, or remove its rows."
            );
        }
    }

    private Dictionary<string, List<int>> Cells(Func<int, double?> value)
    {
        var parts = NameParts();
        var (series, byText) = (new Dictionary<string, List<int>>(), new Dictionary<string, List<int>[]>());
        foreach (var row in roles.Rows)
        {
            var text = roles.SiteAt(row);
            if (!byText.TryGetValue(text, out var targets))
            {
                var names = parts.Select(part => Name(row, part));
                byText[text] = targets = [.. names.Select(name => series[name] = series.GetValueOrDefault(name) ?? [])];
                if (series.Count > Limits.Sites)
                {
                    throw Limits.Exceeded(table.Raw.Lines[row], $"{Limits.Sites} sites");
                }
            }

            for (var i = 0; i < fields.Count; i++)
            {
                if (roles.Dated is not null || fields[i].TimeAt(row) is not null)
                {
                    // Reading it now refuses the file at its first bad count, whichever site that belongs to.
                    _ = value((row * fields.Count) + i);
                    targets[i].Add((row * fields.Count) + i);
                }
            }
        }

        return series;
    }

    /// <summary>Each field's part in its series' name; null if the site alone names it.</summary>
    private string?[] NameParts()
    {
        var isSiteEnough =
            roles.Dated is null
            || (
                fields is [var only]
                && (
                    roles.Sites.Count > 0
                    || roles.Kind == RowKind.Visit
                    || only.Counts?.Name is null or { IsPlain: true } or { IsCount: true }
                )
            );
        string?[] parts = [.. fields.Select(field => isSiteEnough ? null : field.Counts!.Name.Text)];
        return parts.OfType<string>().CountBy(part => part).FirstOrDefault(same => same.Value > 1).Key is { } twice
            ? throw new RefusedFileException(
                table.Raw.HeaderLine,
                $"The header has several columns {RefusedFileException.Quote(twice)}.",
                "Give each its own name."
            )
            : parts;
    }

    private string Name(int row, string? column)
    {
        var site = Words.Name(roles.SiteAt(row));
        if (roles.Sites.Count > 0 && site.Length == 0)
        {
            throw new RefusedFileException(
                table.Raw.Lines[row],
                "The site's name is empty.",
                "Name the site in every row."
            );
        }

        // A direction or "in" alone would be the same site in every file.
        var needsFile =
            roles.Sites.Count > 0
                ? roles.Sites.All(each => each.Name.IsQualifier)
                : column is null || table.Options.Site is not null || new ColumnName(column).IsPlain;
        var name = string.Join(
            ' ',
            new[] { needsFile ? fileSite : null, site, column }.Where(part => part?.Length > 0)
        );
        return name.Length <= Limits.SiteNameLength
            ? name
            : throw new RefusedFileException(
                table.Raw.Lines[row],
                "The site's name is too long.",
                $"Keep it to {Limits.SiteNameLength} characters."
            );
    }
}
