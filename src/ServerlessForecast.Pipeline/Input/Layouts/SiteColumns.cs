using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Chooses the columns that together name a row's site.</summary>
internal static class SiteColumns
{
    /// <summary>A few rows may share a time without another site behind them, as at a clock change.</summary>
    private const double FewRepeats = 0.02;

    /// <summary>Seasons and answers, which also come in blocks.</summary>
    private static readonly HashSet<string> NotSites = Words.Set(
        """
        spring summer autumn fall winter fruhling sommer herbst printemps ete automne hiver primavera verano otono
        invierno yes no true false
        """
    );

    /// <param name="candidates">The columns that give neither the time nor counts.</param>
    /// <param name="timeOf">A number for each row's time; null for events, which may share one.</param>
    /// <param name="hasStepsAcross">Whether a row holds many steps, so that a site may have only one.</param>
    public static List<RawColumn> Choose(
        IReadOnlyList<RawColumn> candidates,
        IReadOnlyList<int> rows,
        Func<int, long>? timeOf,
        bool hasStepsAcross
    )
    {
        int Distinct(IEnumerable<RawColumn> columns, Func<int, long>? time) => Combinations(rows, [.. columns], time);

        // Headers decide first, so that a site has the same name in each year's file. Names go before numbers.
        var chosen = new List<RawColumn>();
        foreach (
            var column in candidates
                .Where(column => column.Name.IsSite && !column.IsEmpty)
                .OrderBy(column => column.Share(Numerals.IsNumber) > 0.5)
        )
        {
            chosen.AddRange(
                chosen.Count == 0 || Distinct([.. chosen, column], null) > Distinct(chosen, null) ? [column] : []
            );
        }

        var hasNamed = chosen.Count > 0;
        chosen.AddRange(candidates.Where(column => column.Name.IsQualifier && !column.IsEmpty));
        List<RawColumn> others =
        [
            .. candidates
                .Except(chosen)
                .Where(column =>
                    !column.Name.IsCalendar
                    && column.Texts.Count <= Math.Min(Limits.Sites, rows.Count / (hasStepsAcross ? 1 : 2))
                ),
        ];
        while (timeOf is not null && Distinct(chosen, timeOf) is var apart && apart < (1 - FewRepeats) * rows.Count)
        {
            // A column that belongs to the site's name accounts for a good part of the rows that share a time.
            var best = others
                .Except(chosen)
                .OrderBy(column => column.Share(Numerals.IsNumber) > 0.5)
                .MaxBy(column => Distinct([.. chosen, column], timeOf));
            if (
                best is null
                || Distinct([.. chosen, best], timeOf) < apart + Math.Min(0.5 * apart, 0.9 * (rows.Count - apart))
            )
            {
                break;
            }

            chosen.Insert(hasNamed ? chosen.Count : 0, best);
            hasNamed = true;
        }

        // Sites that were counted one after another share no time, but each has a block of rows to itself.
        bool IsInBlocks(RawColumn column) =>
            !column.Name.IsNotCount
            && 2 * column.Texts.Count <= rows.Count
            && column.Share(text =>
                Numerals.IsNumber(text)
                || Stamp.Parse(text) is not null
                || MonthNames.Of(text) is not null
                || Words.Of(text).Where(word => char.IsLetter(word[0])).ToList() is [var word]
                    && NotSites.Contains(word)
            ) < 0.5
            && rows.All(row => column[row].Length > 0)
            && Distinct([column], null) is > 1 and var names
            && rows.Zip(rows.Skip(1)).Count(pair => column.Codes[pair.First] != column.Codes[pair.Second]) == names - 1;
        List<RawColumn> blocks = hasNamed ? [] : [.. others.Where(IsInBlocks).Take(1)];

        // Sites that are visited in turn do neither. A lake may also stand beside the numbers of its sections.
        var hasName = chosen.Exists(column => !column.Name.IsQualifier && column.Share(Numerals.IsNumber) < 0.5);
        return timeOf is not null && !hasName && Place(others, rows, [.. blocks, .. chosen]) is { } place
            ? [place, .. chosen]
            : [.. blocks, .. chosen];
    }

    /// <summary>A column that is headed as a kind of place, and has more places than the sites so far.</summary>
    public static RawColumn? Place(IEnumerable<RawColumn> candidates, IReadOnlyList<int> rows, RawColumn[] sites) =>
        candidates
            .Where(column =>
                column.Name.IsPlace
                && 2 * column.Texts.Count <= rows.Count
                && column.Share(Numerals.IsNumber) < 0.5
                && Combinations(rows, [.. sites, column], null) > Combinations(rows, sites, null)
            )
            .MaxBy(column => (column.Texts.Count, column.Texts.Sum(text => text.Length)));

    /// <summary>
    /// A test for a column of numbers that describes the site: one that keeps its value for each site, or that has a
    /// value for each of the rows that share a time. In a table with a column for each site, none does.
    /// </summary>
    public static Func<RawColumn, bool> LabelTest(
        IReadOnlyList<RawColumn> candidates,
        IReadOnlyList<int> rows,
        Func<int, long> timeOf
    )
    {
        const int LeastRowsEach = 20;
        var perTime = (double)rows.Count / Combinations(rows, [], timeOf);
        var names = candidates
            .Where(column => column.Name.IsSite || (perTime > 1.5 && column.Share(Numerals.IsNumber) < 0.5))
            .Where(column => LeastRowsEach * column.Texts.Count <= rows.Count)
            .ToList();
        return column =>
            LeastRowsEach * column.Texts.Count <= rows.Count
            && column.Share(text => Numerals.Parse(text, '.') == 0) < 1
            && (
                names.Any(name => Combinations(rows, [name, column], null) == Combinations(rows, [name], null))
                || (
                    perTime > 1.5
                    && column.Texts.Count <= 2 * perTime
                    && Combinations(rows, [column], timeOf) > (1 - FewRepeats) * rows.Count
                )
            );
    }

    /// <summary>The number of distinct rows, as far as some columns and perhaps the time tell them apart.</summary>
    private static int Combinations(IReadOnlyList<int> rows, RawColumn[] key, Func<int, long>? timeOf)
    {
        // Sorting takes 8 bytes a row, where a set of millions would take several times that.
        var hashes = new long[rows.Count];
        for (var i = 0; i < hashes.Length; i++)
        {
            hashes[i] = timeOf?.Invoke(rows[i]) ?? 0;
            foreach (var column in key)
            {
                hashes[i] = unchecked((hashes[i] * 1_000_003_000_029) + column.Codes[rows[i]]);
            }
        }

        Array.Sort(hashes);
        return hashes.Where((hash, i) => i == 0 || hash != hashes[i - 1]).Count();
    }
}
