using System.Reflection;
using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.LocalHost;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions.Tests;

/// <summary>The Functions host passes payloads through default System.Text.Json, which drops fields silently.</summary>
public class PayloadTests
{
    private static readonly SiteRequest Site = new("run", "site");

    private static readonly object[] Examples =
    [
        "text",
        true,
        3,
        new Shard("run", Stage.Fill, 40, 7),
        new OutputRequest("run", "sites"),
        new GroupRequest("run", 3),
        Site,
        new CellBatch(Site, "acp", [12, 24]),
        new SiteFailure(Site, "why"),
        new CellFailure(new CellBatch(Site, "acp", [12]), "why"),
        new Admission(true, "next", "holder"),
        new RunEnd("instance", ["request"], "run", "why"),
    ];

    [Fact]
    public void EveryActivitysInputAndOutput_SurvivesARoundTrip()
    {
        var types = DurableHost
            .Functions.Where(method => method.GetParameters()[0].IsDefined(typeof(ActivityTriggerAttribute)))
            .SelectMany(method =>
                method.ReturnType.GenericTypeArguments.Append(method.GetParameters()[0].ParameterType)
            )
            .Select(type =>
                type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
                    ? type.GenericTypeArguments[0]
                    : type
            );

        Assert.Equivalent(
            Examples.Select(example => example.GetType().Name),
            types.Select(type => type.Name).Distinct(),
            strict: true
        );
        Assert.All(Examples, example =>
            Assert.Equivalent(example, JsonSerializer.Deserialize(JsonSerializer.Serialize(example), example.GetType()))
        );
    }
}
