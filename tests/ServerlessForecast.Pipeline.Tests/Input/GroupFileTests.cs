using System.Text;
using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Planning;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class GroupFileTests
{
    private static readonly string[] Sites = ["a*", "a1", "a2", "b", "north"];

    [Theory]
    [InlineData("group,site|x,a1|x,b|x,a1", "x: a1 b", null)]
    [InlineData(
        "Ramps of the state||Ramp;District;Region;Notes|a1;d;r;new|b;e;r;|Checked in May by staff",
        "d: a1; r: a1 b; e: b",
        null
    )]
    [InlineData("group,site|x y,a1|x\u00a0 y,b", "x y: a1 b", null)]
    [InlineData("parent,child|x,A?|y,a*", "x: a* a1 a2; y: a*", null)]
    [InlineData("group,site|in,a1|out,in|out,b|out,a1|top,out", "top: a1 b; out: a1 b; in: a1", null)]
    [InlineData("group,site|x,y|y,x|x,a1|y,b", "x: a1 b; y: a1 b", null)]
    [InlineData("group,site|north,north|north,b|every,all|all,*", "north: b north; every: a* a1 a2 b north", null)]
    [InlineData("group,site|north,b|x,north", "north: b; x: north", "Both a site and a group")]
    [InlineData("group,site|x,b|x,nroth|y,c*", "x: b", "matches 'nroth', 'c*'")]
    [InlineData("group,site|x,a1|,a2", "x: a1", "1 row(s) name no group, from line 3")]
    [InlineData("group,site|all,b", "", "always holds every site")]
    public void Groups_HaveTheSitesThatTheirRowsMean(string text, string expected, string? doubt)
    {
        var file = FileOf(text);
        var grouping = new Grouping(GroupFile.Read(file), Sites);

        var named = grouping
            .Groups.Skip(1)
            .Select(group => $"{group.Name}: {string.Join(' ', group.Sites.Select(site => Sites[site]))}");
        Assert.Equal(expected, string.Join("; ", named));
        Assert.Equal(("all", Sites.Length), (grouping.Groups[0].Name, grouping.Groups[0].Sites.Count));
        var raised = file.Notes.Doubts.Concat(grouping.Doubts()).SingleOrDefault();
        Assert.Equal(doubt is null, raised is null);
        Assert.Contains(doubt ?? "", raised?.Detail ?? "");
    }

    [Theory]
    [InlineData("site,count|a,1", 1, "no column of groups")]
    [InlineData("group,size|x,1", 1, "no column of sites")]
    [InlineData("group,site", 1, "no rows")]
    [InlineData("group,site|x,a1|y,", 3, "names no site")]
    public void AFileThatIsNoSuchTable_IsRefusedWithItsLine(string text, int line, string cause)
    {
        var refusal = Assert.Throws<RefusedFileException>(() => GroupFile.Read(FileOf(text))).Refusal;

        Assert.Equal(line, refusal.Line);
        Assert.Contains(cause, refusal.Cause);
    }

    private static AuxiliaryFile FileOf(string text) =>
        new("groups.csv", Encoding.UTF8.GetBytes(text.Replace('|', '\n')), new ReadingOptions(), DateTimeZone.Utc);
}
