using System.IO.Enumeration;
using ServerlessForecast.Core;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Outcomes;

namespace ServerlessForecast.Pipeline.Planning;

/// <summary>Resolves the rows of a file of groups against a run's sites.</summary>
internal sealed class Grouping
{
    private readonly string[] sites;
    private readonly ILookup<string, string> members;

    /// <param name="sites">In ordinal order.</param>
    public Grouping(IReadOnlyList<GroupRow> rows, string[] sites)
    {
        (this.sites, members) = (sites, rows.ToLookup(row => row.Group, row => row.Member));
        var (groups, seen) = (new List<Group>(), new HashSet<string> { Group.All });
        void Add(string name, int depth)
        {
            if (seen.Add(name) && SitesOf(name) is { Length: > 0 } within)
            {
                groups.Add(new Group(name, within, [.. within.Except(GroupsIn(name).SelectMany(SitesOf))], depth));
                Array.ForEach(GroupsIn(name), inner => Add(inner, depth + 1));
            }
        }

        // The outermost come first, so that each group follows the one that holds it.
        string[] named = [.. members.Select(group => group.Key).Except([Group.All])];
        foreach (var name in named.Except(named.SelectMany(GroupsIn)).Concat(named))
        {
            Add(name, 0);
        }

        int[] every = [.. Enumerable.Range(0, sites.Length)];
        var all = new Group(Group.All, every, [], 0);
        Groups = sites.Length > 1 ? [all, .. groups] : groups;
    }

    /// <summary>Those that have a site, with <c>all</c> first if there are two.</summary>
    public IReadOnlyList<Group> Groups { get; }

    public IEnumerable<Doubt> Doubts()
    {
        string[] unknown =
        [
            .. members.SelectMany(group => group).Distinct().Where(member => !IsGroup(member) && Matches(member) is []),
        ];
        if (unknown.Length > 0)
        {
            var guess = unknown is [var only]
                ? Suggestion.For(only, sites.Concat(members.Select(group => group.Key)))
                : null;
            yield return new Doubt(
                DoubtKind.Settings,
                $"No site with counts and no group matches {ReadingNotes.List(unknown)}, so the sums lack that.{guess}",
                "Spell each site as the sites table does."
            );
        }

        var both = members.SelectMany(group =>
            group.Where(member => member != group.Key && IsSite(member) && members.Contains(member))
        );
        if (both.Distinct().ToList() is { Count: > 0 } ambiguous)
        {
            yield return new Doubt(
                DoubtKind.Settings,
                $"Both a site and a group have the name {ReadingNotes.List(ambiguous)}. As a member it means the site.",
                "Rename the group."
            );
        }

        if (
            members.Contains(Group.All)
            && members[Group.All]
                .SelectMany(member => IsGroup(member) ? SitesOf(member) : Matches(member))
                .Distinct()
                .Count() < sites.Length
        )
        {
            yield return new Doubt(
                DoubtKind.Settings,
                $"The group '{Group.All}' always holds every site, so its rows were passed over.",
                "Give that group another name."
            );
        }
    }

    private bool IsSite(string name) => Array.BinarySearch(sites, name, StringComparer.Ordinal) >= 0;

    private bool IsGroup(string name) => !IsSite(name) && (members.Contains(name) || name == Group.All);

    private string[] GroupsIn(string group) => [.. members[group].Where(member => member != group && IsGroup(member))];

    /// <summary>A site's very name is never a pattern, whatever it holds.</summary>
    private int[] Matches(string member) =>
        Array.BinarySearch(sites, member, StringComparer.Ordinal) is >= 0 and var site
            ? [site]
            :
            [
                .. Enumerable
                    .Range(0, sites.Length)
                    .Where(i => FileSystemName.MatchesSimpleExpression(member, sites[i])),
            ];

    /// <summary>Groups that hold each other have the same sites.</summary>
    private int[] SitesOf(string group)
    {
        List<string> within = [group];
        for (var i = 0; i < within.Count; i++)
        {
            within.AddRange([.. GroupsIn(within[i]).Except(within)]);
        }

        return within.Contains(Group.All)
            ? [.. Enumerable.Range(0, sites.Length)]
            :
            [
                .. within
                    .SelectMany(name => members[name])
                    .Where(member => !IsGroup(member))
                    .SelectMany(Matches)
                    .Distinct()
                    .Order(),
            ];
    }
}
