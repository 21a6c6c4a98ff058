using ServerlessForecast.Core.Models;

namespace ServerlessForecast.Core.Tests.Models;

public class ModelCatalogTests
{
    [Theory]
    [InlineData("arma", "There is no model 'arma'")]
    [InlineData("mean-1", "There is no model 'mean-1'")]
    [InlineData("acp-2", "from acp-1-0 to acp-4-4")]
    [InlineData("acp-0-1", "from acp-1-0 to acp-4-4")]
    [InlineData("inar-5", "from inar-1 to inar-4")]
    [InlineData("inma-", "from inma-1 to inma-4")]
    public void Create_BadName_SaysWhatIsValid(string name, string expected) =>
        Assert.Contains(expected, Assert.Throws<FormatException>(() => ModelCatalog.Create(name)).Message);

    [Theory]
    [InlineData("croston", "alpha", "1.5", "a number from 0 to 1")]
    [InlineData("croston", "beta", "0.1", "It takes alpha")]
    [InlineData("acp", "distribution", "normal", "one of auto, poisson, negative-binomial")]
    public void Create_BadOption_SaysWhatIsValid(string model, string option, string value, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<FormatException>(() =>
                    ModelCatalog.Create(model, new Dictionary<string, string> { [option] = value })
                )
                .Message
        );

    [Fact]
    public void Criterion_Aic_KeepsWeakLagsThatBicDrops()
    {
        var extraLags = Enumerable
            .Range(0, 20)
            .Select(seed => Simulated.Inar(seed, 1000, 1, 0.4, 0.05))
            .Select(counts => counts.Fit("inar", ("criterion", "aic")).Value("p") - counts.Fit("inar").Value("p"))
            .ToList();

        Assert.Equal(0, extraLags.Min());
        Assert.True(extraLags.Max() > 0);
    }
}
