using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>Turns a site's fills into rows.</summary>
/// <param name="finest">The grid that it was filled on.</param>
internal sealed class FillTables(string site, TimeGrid finest, FilledSeries filled)
{
    private const string NoCounts = "Its year has next to no counts, so it is not filled.";

    public IEnumerable<FilledRow> Filled() =>
        filled.Steps.Select((step, t) => new FilledRow(site, StepTime.Of(filled.Grid, t), step));

    public IEnumerable<ImputationRow> Imputations() =>
        filled.Steps.SelectMany(
            (step, t) =>
                step.Imputations.Select(
                    (value, i) => new ImputationRow(site, i + 1, StepTime.Of(filled.Grid, t), value)
                )
        );

    public IEnumerable<GapRow> Gaps(string method) =>
        filled.Gaps.Select(gap => new GapRow(
            site,
            Range(gap.Steps),
            gap.Total,
            gap.Total is null ? null
                : filled.FallbackReason is null ? method
                : "mean",
            gap.Total is null ? NoCounts : FillNote(gap.Unseen)
        ));

    public IEnumerable<TotalRow> Totals() =>
        filled.Totals.Select(total =>
            TotalRow.Of(
                site,
                total,
                finest.Zone,
                Notes.Join(
                    total.IsComplete
                        ? null
                        : $"The site's rows span only part of this {$"{total.Period}".ToLowerInvariant()}.",
                    total switch
                    {
                        { Total: null, Missing: > 0 } => NoCounts,
                        { Total: null } => "The site is not watched then.",
                        { HasUnwatchedTime: true } => Notes.Unwatched,
                        _ => null,
                    },
                    total.Total?.Mean > total.Counted || total is { Total: not null, Missing: > 0 }
                        ? FillNote(total.Unseen)
                        : null,
                    total.Change is { IsWhole: false } change
                        ? $"The change compares {Wording.Date(change.First)} to {Wording.Date(change.Last)} with the same dates a year earlier."
                        : null
                )
            )
        );

    public FlagRow Flag(Flag flag) => new(site, Range(flag.Stretch), flag.Kind, flag.Detail);

    /// <summary>Its times are exact, and its steps are those of the results that it touches.</summary>
    private TimeRange Range(Stretch stretch)
    {
        var (start, end) = (finest.InstantAt(stretch.Start), finest.InstantAt(stretch.End));
        var steps = filled.Grid.FirstStepFrom(end) - filled.Grid.FirstStepFrom(start + Duration.FromSeconds(1)) + 1;
        return new TimeRange(start.ToDateTimeUtc(), end.ToDateTimeUtc(), steps);
    }

    private string? FillNote(UnseenTimes unseen) =>
        Notes.Join(
            Notes.Fallback(filled.FallbackReason),
            Notes.List(unseen) is { } times ? $"Never observed at this site: {times}." : null
        );
}
