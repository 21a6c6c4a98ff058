using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>The site of each row, spelt as the counts' sites are.</summary>
/// <param name="Whole">The site of the whole table, if it has no columns for that.</param>
internal sealed record RowSites(IReadOnlyList<RawColumn> Columns, string? Whole)
{
    /// <summary>The site of rows that hold for every site.</summary>
    public const string All = "";

    /// <summary>Whether anything says which sites the rows are for.</summary>
    public bool AreNamed => Columns.Count > 0 || Whole is not null;

    /// <param name="mayBeSite">A further test for a column that is headed by a synonym.</param>
    public static RowSites Of(AuxiliaryTable table, Func<RawColumn, bool>? mayBeSite = null)
    {
        var options = table.File.Options;
        if (options.SiteColumns is not null || options.Site is not null)
        {
            return new([.. options.SiteColumns?.Select(table.Raw.Named) ?? []], options.Site);
        }

        // Names go before numbers, as they do among counts.
        var matching = table.Matching(Heading.Site);
        var found = matching.Exists(column => Heading.Site.IsName(column.Name.Text))
            ? table.Single(matching)
            : matching
                .Where(mayBeSite ?? (_ => true))
                .MinBy(column => (column.IsEmpty, column.Share(Numerals.IsNumber) > 0.5));
        return found is null ? new([], table.Site) : new([found], null);
    }

    public string At(int row) =>
        Words.Name(Columns.Count == 0 ? Whole ?? All : string.Join(' ', Columns.Select(column => column[row])));
}
