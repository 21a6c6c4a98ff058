using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;

namespace ServerlessForecast.Pipeline.Tests.Configuration;

public class SettingsFileTests
{
    [Fact]
    public void AFlag_WinsOverTheFile_AndDefaultsFillTheRest()
    {
        var file = SettingsFile.Parse(
            """{ "folds": 3, "horizons": [24, 6, 24], "keep-backtests": true, /* a comment */ }"""
        );

        var settings = new Settings { Folds = 5 }.Over(file);

        var scheme = settings.SchemeFor(GridInterval.Hour);
        Assert.Equal([6, 24], scheme.Horizons);
        Assert.Equal((5, 175, true), (scheme.Folds, scheme.Step, settings.KeepBacktests));
    }

    [Theory]
    [InlineData("{\n\"fold\": 3}", "line 2: There is no setting 'fold'")]
    [InlineData("{\"time zone\": 3}", "There is no setting 'time zone'")]
    [InlineData("{\"zone\": \"UTC\"}", "There is no setting 'zone'")]
    [InlineData("{\"folds\": \"many\"}", "'folds' is given twice, or its value is malformed")]
    [InlineData("{\"models\": [null]}", "'models' is given twice, or its value is malformed")]
    [InlineData("[1]", "not a JSON object")]
    [InlineData("{\"folds\": 0}", "at least 1")]
    [InlineData("{\"horizons\": [12, -1]}", "Each horizon")]
    [InlineData("{\"timezone\": \"Perth\"}", "no time zone 'Perth'")]
    [InlineData("{\"preset\": \"study\"}", "no preset 'study'")]
    [InlineData("{\"models\": [\"acf\"]}", "no model 'acf'")]
    [InlineData("{\"modelOptions\": {\"sba\": {\"alpha\": 2}}}", "'alpha' of sba is '2'")]
    [InlineData("{\"modelOptions\": {\"auto\": {\"rule\": \"vote\"}}}", "one of pool, best, inverse-error")]
    [InlineData("{\"covariates\": \"../weather.csv\"}", "a file below config/")]
    [InlineData("{\"files\": {\"*\": {\"order\": \"dmy\"}}}", "valid options among encoding")]
    [InlineData("{\"files\": {\"*\": {\"encoding\": \"morse\"}}}", "no encoding 'morse'")]
    [InlineData("{\"files\": {\"*\": null}}", "needs an object")]
    [InlineData("{\"interval\": \"7min\"}", "not one of the intervals")]
    public void AWrongSetting_IsNamed(string json, string expected)
    {
        var message = Assert.Throws<SettingsException>(() => SettingsFile.Parse(json)).Message;

        Assert.StartsWith("config/settings.json", message);
        Assert.Contains(expected, message);
    }
}
