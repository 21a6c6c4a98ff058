using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Multiresolution;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Tests.Reference;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>Agreement with the R package mrf.</summary>
public class MrfReferenceTests
{
    public static TheoryData<string> Cases(string containing) => ReferenceCase.Ids("mrf", containing);

    [Theory]
    [MemberData(nameof(Cases), "airpassengers_a2-4-8")]
    public void Decomposition_Agrees(string id)
    {
        var reference = ReferenceCase.Load("mrf", id);
        var (values, rule) = (Values(reference), Enum.Parse<ThresholdRule>(reference.Text("threshold"), true));

        var levels = HaarLevels.Of(values, [2, 4, 8], rule, 0.05);

        int[] columns = [1, 2, 3, 6];
        foreach (var (part, column) in columns.Index())
        {
            var expected = reference["decomposition"].Column(column);
            Fits.AssertClose(expected, values.Select((_, t) => levels[t, part]), 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Cases), "hard")]
    public void Cuts_Agree(string id)
    {
        var reference = ReferenceCase.Load("mrf", id);

        Fits.AssertClose(reference.Numbers("level_thresholds"), Named("cut_", Fit(reference, "never")), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Cases), "")]
    public void WeightsAndTheFirstStep_Agree(string id)
    {
        var reference = ReferenceCase.Load("mrf", id);

        var fit = Fit(reference, "never");

        Fits.AssertClose(reference.Numbers("weights"), Named("weight_", fit), 1e-9);
        Assert.Equal(reference.Number("forecast1"), fit.Forecast(1)[0].Mean, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Cases), "")]
    public void SevenSteps_AgreeWithRefitsAndAreCloseWithout(string id)
    {
        var reference = ReferenceCase.Load("mrf", id);
        var expected = reference.Numbers("forecast7");

        Fits.AssertClose(expected, Fit(reference, "every-step").Forecast(7).Select(each => each.Mean), 1e-6);
        Fits.AssertClose(expected, Fit(reference, "never").Forecast(7).Select(each => each.Mean), expected[0] / 1000);
    }

    [Theory]
    [MemberData(nameof(Cases), "none")]
    public void Requirement_AgreesButForThePackagesMissingStep(string id)
    {
        var reference = ReferenceCase.Load("mrf", id);
        var theirs = reference["requirement"];

        var scheme = new CoefficientScheme(
            Wholes(reference, "aggregation"),
            Wholes(reference, "coefficient_combination")
        );

        Assert.Equal(theirs.Number("StartTraining"), scheme.Start);
        Assert.Equal(theirs.Number("NumberWeights"), scheme.Weights);
        Assert.Equal(theirs.Number("NumberEquations"), Examples.Steps(Values(reference), scheme.Start).Length);
        Assert.Equal(theirs.Number("MinLen") + 1, scheme.ShortestLength);
    }

    [Fact]
    public void RollingOrigins_GiveThePackagesErrorsAndCriteria()
    {
        var reference = ReferenceCase.Load("mrf_rolling", "air_h2_w3");
        var values = Values(reference);
        var origins = RollingOrigins.In(values, number: 3, horizon: 2, spacing: 1);

        var errors = origins.Errors(
            (origin, ahead) =>
                values[..origins.Lengths[origin]]
                    .Fit("mrf", ("coefficients", "1,1,1"), ("refit", "every-step"))
                    .Forecast(2)
                    .Select(each => each.Mean)
                    .ToArray()
                    .CopyTo(ahead)
        );

        Assert.Equal(Wholes(reference, "origins"), origins.Lengths);
        Fits.AssertClose(reference.Numbers("correct_error"), errors, 1e-7);
        Fits.AssertClose(
            reference.Numbers("criteria"),
            new[] { SelectionCriterion.Mae, SelectionCriterion.Aic, SelectionCriterion.Mre }.Select(each =>
                origins.Score(each, errors, 3)
            ),
            1e-7
        );
    }

    private static double[] Values(ReferenceCase reference) =>
        reference.Column(reference.Text("input") == "daily.csv" ? 2 : 1);

    private static int[] Wholes(ReferenceCase reference, string name) =>
        Array.ConvertAll(reference.Numbers(name), number => (int)number);

    private static IEnumerable<double> Named(string prefix, FittedModel fit) =>
        fit.Parameters.Where(each => each.Name.StartsWith(prefix, StringComparison.Ordinal)).Select(each => each.Value);

    private static FittedModel Fit(ReferenceCase reference, string refit) =>
        Values(reference)
            .Fit(
                "mrf",
                ("aggregation", string.Join(',', Wholes(reference, "aggregation"))),
                ("coefficients", string.Join(',', Wholes(reference, "coefficient_combination"))),
                ("threshold", reference.Text("threshold")),
                ("refit", refit)
            );
}
