using ServerlessForecast.Pipeline.Tests.Runs;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Covariates;

public class UnseenWeatherTests
{
    [Theory]
    [InlineData(true, "In its outages, wind lay outside")]
    [InlineData(false, null)]
    public async Task ACameraThatFailsInEveryGale_RaisesADoubt_AndOneThatFailsByChanceDoesNot(
        bool failsInGales,
        string? doubt
    )
    {
        using var store = new TestStore();
        var weather = new SimulatedWeather(1, 120);
        bool IsOut(int t) =>
            failsInGales ? weather.Wind[t] > SimulatedWeather.Threshold : t / 24 % 30 is >= 10 and < 16;
        var rows = weather.CountsCsv(120).Split('\n').Where((row, i) => i == 0 || row.Length == 0 || !IsOut(i - 1));
        store.Drop("ramp.csv", string.Join('\n', rows)).Folder.Write("config/weather.csv", weather.WeatherCsv(120));

        await store.RunAsync(TestStore.Quick with { Covariates = "weather.csv" });

        Assert.Equal(
            doubt is null ? [] : [$"unseen-weather|{doubt}"],
            store.Query("SELECT kind, detail[:32] FROM attention")
        );
    }
}
