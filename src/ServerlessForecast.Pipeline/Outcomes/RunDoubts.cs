using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>Collects the one list of doubts that the table, the report, the manifest and the terminal show.</summary>
internal sealed class RunDoubts(IReadOnlyList<Doubt> ofFiles)
{
    private readonly List<Doubt> found = [];
    private readonly List<(string Site, TimeGrid FromLast)> ends = [];
    private readonly List<MemberRow> lacking = [];

    /// <summary>The local date of the newest count of all.</summary>
    public LocalDate? Newest => ends.Count == 0 ? null : ends.Max(end => end.FromLast.LocalAt(0).Date);

    public void Add(SiteOutcome outcome)
    {
        var site = outcome.Site;
        Doubt[] noResult =
        [
            new(
                DoubtKind.NoResult,
                site.Note ?? "It failed.",
                "Mend that, and run again. The other sites are not affected."
            ),
        ];
        var failures = outcome
            .Accuracy.Where(row => row.Status == Status.Failed)
            .DistinctBy(row => row.Model)
            .Select(row => new Doubt(
                DoubtKind.FailedModel,
                $"{row.Model} failed. {row.Note}",
                "Run again and, if it fails again, leave it out of the models."
            ));
        found.AddRange(
            (site.Status == Status.Ok ? outcome.Doubts : noResult)
                .Concat(failures)
                .Concat(outcome.Fill.Doubts)
                .Select(doubt => doubt with { Site = site.Site })
        );
        if (site.GridFromLast is { } grid)
        {
            ends.Add((site.Site, grid));
        }
    }

    public void Add(GroupOutcome group)
    {
        lacking.AddRange(group.Lacking);
        if (group.Failure is { } failure)
        {
            found.Add(
                new Doubt(
                    DoubtKind.NoResult,
                    $"The group {ReadingNotes.List([group.Name])} has no sums. {failure}",
                    "Run again. The results of its sites are not affected."
                )
            );
        }
    }

    /// <summary>The gravest kind first.</summary>
    public IReadOnlyList<Doubt> All() =>
        [.. ofFiles.Concat(found).Concat(Stale()).Concat(LeftOut()).OrderBy(doubt => doubt.Kind)];

    private IEnumerable<Doubt> Stale()
    {
        var newest = ends.Select(end => end.FromLast.InstantAt(0)).DefaultIfEmpty().Max();
        return from end in ends
               where Staleness.IsBehind(end.FromLast, newest)
               select new Doubt(
                   DoubtKind.StaleSite,
                   $"It has no count after {Wording.Date(end.FromLast.LocalAt(0).Date)}, so its forecast lies in the past.",
                   "Add its newer files, or check its counter."
               )
               {
                   Site = end.Site,
               };
    }

    /// <summary>Groups that lack a site for the same reason share a row.</summary>
    private IEnumerable<Doubt> LeftOut() =>
        from member in lacking
        group member.Group by (member.Site, member.Note) into groups
        select new Doubt(
            DoubtKind.LeftOut,
            $"It is not in every sum of {ReadingNotes.List(groups)}. {groups.Key.Note}",
            "Add its other counts, or quote the sums with their number of sites. For a trend, use the change."
        )
        {
            Site = groups.Key.Site,
        };
}
