using System.Text.Json;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Tests.Models;

public class TypedOptionsTests
{
    [Fact]
    public void TheyAreTheDictionaryThatSettingsWouldGive() =>
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["aggregation"] = "2,4",
                ["lambda"] = "0.25",
                ["refit"] = "every-step",
            },
            new MultiresolutionOptions
            {
                Aggregation = [2, 4],
                Lambda = 0.25,
                Refit = Refit.EveryStep,
            }.ToDictionary()
        );

    [Fact]
    public void TheyReachTheFit_AndAreChecked()
    {
        var fit = ModelCatalog
            .Create("croston", new IntermittentOptions { Alpha = 0.3 })
            .Fit(Simulated.Hourly(Simulated.Ramp(1, 100)));

        Assert.Equal(0.3, fit.Parameters.Single(each => each.Name == "alpha_size").Value);
        Assert.Throws<FormatException>(() => ModelCatalog.Create("croston", new IntermittentOptions { Alpha = 3 }));
        Assert.Throws<FormatException>(() => new ModelChoice(new SsaOptions { Rank = 2 }));
    }

    /// <summary>A model lists its options when it refuses one.</summary>
    [Fact]
    public void EveryModelsOptions_AreAllInOneTypedClass()
    {
        var classes = typeof(TypedOptions)
            .Assembly.ExportedTypes.Where(type => type.IsSubclassOf(typeof(TypedOptions)))
            .Select(type =>
                type.GetProperties()
                    .Select(each => JsonNamingPolicy.CamelCase.ConvertName(each.Name))
                    .Append("none")
                    .ToHashSet()
            )
            .ToList();

        Assert.All(ModelCatalog.Families, family =>
        {
            var refusal = Assert.Throws<FormatException>(() =>
                ModelCatalog.Create(family.Name, new Dictionary<string, string> { ["?"] = "" })
            );
            var names = refusal.Message.Split("It takes ")[1].TrimEnd('.').Split(", ");
            Assert.Contains(classes, typed => typed.IsSupersetOf(names));
        });
    }
}
