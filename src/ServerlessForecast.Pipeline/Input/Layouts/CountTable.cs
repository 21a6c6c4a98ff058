namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>A table of counts whose layout is yet to be found, with what several layouts need to know of it.</summary>
internal sealed class CountTable(RawTable raw, ReadingOptions options, ReadingNotes notes)
{
    private readonly Lazy<DatedRows?> dated = new(() => DatedRows.Of(raw, options, notes));

    public RawTable Raw => raw;

    public ReadingOptions Options => options;

    public ReadingNotes Notes => notes;

    /// <summary>All the tables of its file, itself included.</summary>
    public IReadOnlyList<RawTable> Siblings { get; init; } = [];

    /// <summary>Null if no column holds dates.</summary>
    public DatedRows? Dated => dated.Value;

    /// <summary>The columns of counts that the user named, if any.</summary>
    public List<RawColumn>? NamedCounts => options.CountColumns?.Select(raw.Named).ToList();

    /// <summary>The columns of counts, if each row is a step.</summary>
    public List<RawColumn> StepCounts => field ??= NamedCounts ?? CountColumns.OfSteps(Dated!, options);

    /// <summary>The columns that name a row's site: the user's, or the likeliest of some candidates.</summary>
    /// <inheritdoc cref="SiteColumns.Choose"/>
    public List<RawColumn> Sites(
        IEnumerable<RawColumn> candidates,
        IReadOnlyList<int> rows,
        Func<int, long>? timeOf,
        bool hasStepsAcross = false
    ) =>
        options.SiteColumns?.Select(raw.Named).ToList()
        ?? (options.Site is null ? SiteColumns.Choose([.. candidates], rows, timeOf, hasStepsAcross) : []);
}
