using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Testing;
using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

/// <summary>Follows each option that a refusal or a doubt offers, and checks where it leads.</summary>
public partial class RemedyTests
{
    private const string Days = "P1D 2024-01-15 00:00:",
        Hours = "PT1H 2024-01-15 00:00:";

    private const string Clash =
        "time,Oak,Elm|2024-01-15 0:00,1,5|2024-01-15 1:00,2,|2024-01-15 2:00,3,7|2024-01-15 3:00,1,1|2024-01-15 3:00,2,1|2024-01-15 4:00,4,4";
    private const string Added = $"Oak {Hours} 1 2 3 3 4; Elm {Hours} 5 - 7 2 4";

    /// <summary>A file, words of the message about it, and the reading that each option offered must lead to.</summary>
    private static readonly Dictionary<string, (byte[] File, string[] Readings)> Cases = new()
    {
        ["another count"] = Case(Clash, Added, Added),
        ["repeat exactly"] = Case("date,count|2024-01-15,1|2024-01-15,1|2024-01-16,3", $"ramp {Days} 2 3"),
        ["off the PT1H grid"] = Case(
            "time,count|2024-01-15 0:00,1|2024-01-15 1:17,2|2024-01-15 2:00,3|2024-01-15 4:00,4",
            $"ramp {Hours} 1 2 3 4",
            $"ramp {Hours} 1 2 3 0 4"
        ),
        ["irregular times"] = Case(
            "date,time,count|2024-01-15,0:13,20|2024-01-16,0:41,31|2024-01-17,0:02,12",
            $"ramp {Hours} 20 31 12",
            $"ramp {Hours} 20 {Zeros(23)} 31 {Zeros(23)} 12",
            $"ramp {Days} 20 31 12"
        ),
        ["Rows are spot counts"] = Case(
            "time,count|2024-01-15 0:13,0|2024-01-15 2:41,9|2024-01-15 4:02,4",
            $"ramp {Hours} 0 9 4",
            $"ramp {Hours} 0 0 9 0 4"
        ),
        ["Rows are events"] = Case(
            "time,count|2024-01-15 0:13,1|2024-01-15 2:41,2|2024-01-15 4:02,4",
            $"ramp {Hours} 1 2 4"
        ),
        ["time-lapse"] = Case(
            "file,time,count|1.jpg,2024-01-15 0:00,0|2.jpg,2024-01-15 1:00,1|3.jpg,2024-01-15 2:00,1|4.jpg,2024-01-15 3:00,0|5.jpg,2024-01-15 5:00,2",
            $"ramp {Hours} 0 1 1 0 0 2"
        ),
        ["No column holds dates"] = Case("seen,count|1705276800,1|1705280400,2", $"ramp {Hours} 1 2"),
        ["No column holds counts"] = Case(
            "date,speed|2024-01-15,5|2024-01-16,7",
            $"speed {Days} 5 7",
            $"ramp {Days} 1 1"
        ),
        ["Not used: 'Kayaks, hired'"] = Case(
            "date,boats,\"Kayaks, hired\"|2024-01-15,1,3|2024-01-16,2,4",
            $"ramp boats {Days} 1 2; Kayaks, hired {Days} 3 4",
            $"ramp {Days} 1 2"
        ),
        ["Not used: 'people'"] = Case(
            "time,people|2024-01-15 0:13,2|2024-01-15 0:14,3|2024-01-15 1:41,1",
            $"people {Hours} 5 1",
            $"ramp {Hours} 2 1"
        ),
        ["has decimals"] = Case(
            "date,Oak,swell|2024-01-15,1,0.5|2024-01-16,2,1.5",
            $"Oak {Days} 1 2",
            $"Oak {Days} 1 2; swell {Days} 0.5 1.5"
        ),
        ["varies far less"] = Case(
            Daily("Oak,QNH", 12, day => $"{day % 2},{1013 + (day % 2)}"),
            $"Oak {Days} {Each(12, day => day % 2)}",
            $"Oak {Days} {Each(12, day => day % 2)}; QNH {Days} {Each(12, day => 1013 + (day % 2))}"
        ),
        ["looks like a time"] = Case(
            Daily("Oak,at", 21, day => $"{day % 2},{700 + (day % 3 * 215)}"),
            $"Oak {Days} {Each(21, day => day % 2)}",
            $"Oak {Days} {Each(21, day => day % 2)}; at {Days} {Each(21, day => 700 + (day % 3 * 215))}"
        ),
        ["read as one site"] = Case(
            Daily("stage,count", 10, day => $"{(day < 5 ? "a" : "b")},{day % 2}"),
            $"NAME {Days} {Each(10, day => day % 2)}",
            $"a {Days} 0 1 0 1 0; b P1D 2024-01-20 00:00: 1 0 1 0 1"
        ),
        ["hold times of day"] = Case(
            "date,at,count|2024-01-15,600,1|2024-01-15,700,2|2024-01-15,900,3|2024-01-16,600,4|2024-01-16,700,5|2024-01-16,900,6",
            "ramp PT1H 2024-01-15 06:00: 1 2 3 4 5 6",
            $"600 {Days} 1 4; 700 {Days} 2 5; 900 {Days} 3 6"
        ),
        ["hold dates"] = Case(
            "date,time,count|2024-01-15,2000-01-01 0:00,1|2024-01-15,2000-01-01 1:00,2|2024-01-15,2000-01-01 2:00,3|2024-01-16,2000-01-01 0:00,4|2024-01-16,2000-01-01 1:00,5|2024-01-16,2000-01-01 2:00,6",
            $"ramp {Hours} 1 2 3 4 5 6",
            "2024-01-15 PT1H 2000-01-01 00:00: 1 2 3; 2024-01-16 PT1H 2000-01-01 00:00: 4 5 6"
        ),
        ["added up as one site"] = Case(
            "time,area|2024-01-15 0:13,a|2024-01-15 0:24,b|2024-01-15 1:41,a|2024-01-15 1:47,a",
            $"a {Hours} 1 2; b {Hours} 1",
            $"NAME {Hours} 2 2"
        ),
        ["start at minute 17"] = Case(
            "time,count|2024-01-15 1:17,1|2024-01-15 2:17,2",
            "ramp PT1H 2024-01-15 00:17: 1 2",
            "ramp PT1H 2024-01-15 01:17: 1 2"
        ),
        ["end of its step"] = Case("end time,count|2024-01-15 0:00,1|2024-01-15 1:00,2", $"ramp {Hours} 1 2"),
        ["more than one order"] = Case(
            "date,count|01/01/2024,1|02/01/2024,2|03/01/2024,3",
            "ramp P1D 2024-01-01 00:00: 1 2 3",
            "ramp P1M 2024-01-01 00:00: 1 2 3"
        ),
        ["could be a decimal mark"] = Case(
            "date;count|2024-01-15;1.250|2024-01-16;2.375",
            $"ramp {Days} 1.25 2.375",
            $"ramp {Days} 1250 2375"
        ),
        ["decimal mark is taken"] = Case("date;count|2024-01-15;1.250|2024-01-16;7", $"ramp {Days} 1.25 7"),
        ["is not a count"] = Case("date,count|2024-01-15,1|2024-01-16,broken", $"ramp {Days} 1 -"),
        ["running total"] = Case(
            Daily("count", 14, day => $"{day}"),
            $"ramp {Days} {Each(14, day => day)}",
            $"ramp {Days} {Each(14, day => day)}"
        ),
        ["never a zero"] = Case(
            Daily("count", 9, day => day % 2 == 0 ? "1" : ""),
            $"ramp {Days} 1 0 1 0 1 0 1 0 1",
            $"ramp {Days} 1 - 1 - 1 - 1 - 1"
        ),
        ["People and vehicles"] = Case(
            "deploymentID,eventStart,observationType|d,2024-01-15T00:10:00Z,animal|d,2024-01-15T00:20:00Z,human",
            $"d animal {Hours} 1; d human {Hours} 1"
        ),
        ["no dated rows"] = (
            SampleFiles.Zip(("Oak.csv", "date,count|2024-01-15,1"), ("key.csv", "a,b|c,d")),
            [$"Oak {Days} 1"]
        ),
    };

    public static TheoryData<string> Messages => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void EveryOptionThatAMessageOffers_LeadsToTheRightReading_AndSettlesIt(string words)
    {
        var (file, readings) = Cases[words];

        var followed = Offers(words).Select(offer => Read(file, Options(offer.Key, offer.Value))).ToList();

        Assert.Equal(readings, followed.Select(each => each.Show()));
        Assert.All(followed.SelectMany(each => each.Warnings), warning => Assert.DoesNotContain(words, warning));
    }

    [Fact]
    public void EveryOptionThatTheReaderOffers_HasACaseHere()
    {
        var offered = Directory
            .GetFiles(
                Path.Combine(Repository.Root, "src/ServerlessForecast.Pipeline/Input"),
                "*.cs",
                SearchOption.AllDirectories
            )
            .SelectMany(path => OfferInCode().Matches(File.ReadAllText(path)))
            .Select(match => match.Groups[1].Value);

        Assert.Equal(
            offered.Distinct().Order(),
            Cases.Keys.SelectMany(Offers).Select(offer => offer.Key).Distinct().Order()
        );
    }

    private static (byte[], string[]) Case(string text, params string[] readings) =>
        (Encoding.UTF8.GetBytes(text.Replace('|', '\n')), readings);

    private static string Daily(string header, int days, Func<int, string> cells) =>
        $"date,{header}"
        + string.Concat(
            Enumerable.Range(0, days).Select(day => $"|{new DateTime(2024, 1, 15).AddDays(day):s},{cells(day)}")
        );

    private static string Each(int days, Func<int, int> count) =>
        string.Join(' ', Enumerable.Range(0, days).Select(count));

    private static string Zeros(int steps) => Each(steps, _ => 0);

    private static IEnumerable<(string Key, string Value)> Offers(string words)
    {
        IEnumerable<string> messages;
        try
        {
            messages = Read(Cases[words].File).Warnings;
        }
        catch (RefusedFileException refused)
        {
            messages = [refused.Refusal.Describe("")];
        }

        return OfferInMessage()
            .Matches(Assert.Single(messages, message => message.Contains(words, StringComparison.Ordinal)))
            .Select(offer => (offer.Groups["key"].Value, offer.Groups["value"].Value));
    }

    private static ReadingOptions Options(string key, string value)
    {
        var isList = key is "missing" or "sheets" || key.EndsWith("Columns", StringComparison.Ordinal);
        var json = JsonSerializer.Serialize<object>(
            isList ? value.Split(',', StringSplitOptions.RemoveEmptyEntries) : value
        );
        return SettingsFile.Parse($$"""{"files": {"*": {"{{key}}": {{json}} } } }""").ReadingOf("ramp_2024.csv");
    }

    [GeneratedRegex("""(?<key>\w+)(?: to \w+)? \(--[a-z-]+ "?(?<value>[^")]*)"?\)""")]
    private static partial Regex OfferInMessage();

    [GeneratedRegex("""(?:Setting|OptionText\.To\w*)\("(\w+)",""")]
    private static partial Regex OfferInCode();
}
