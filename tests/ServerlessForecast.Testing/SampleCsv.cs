using System.Globalization;

namespace ServerlessForecast.Testing;

/// <summary>Simulated input files.</summary>
public static class SampleCsv
{
    public const string Header = "site,timestamp,count\n";

    /// <summary>Hourly rows, without a header, from some hours after the start of 2024.</summary>
    public static string Rows(string site, IEnumerable<int?> counts, int firstHour = 0) =>
        string.Concat(
            counts.Select(
                (count, hour) =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"\"{site.Replace("\"", "\"\"", StringComparison.Ordinal)}\",{new DateTime(2024, 1, 1).AddHours(firstHour + hour):s},{count}\n"
                    )
            )
        );

    /// <summary>Busy days, quiet nights, and an outage of 6 hours in every 100.</summary>
    public static int?[] Counts(int seed, int hours)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, hours)
                .Select(hour =>
                    hour % 100 is >= 40 and < 46 ? (int?)null : random.Next(hour % 24 is > 5 and < 16 ? 7 : 2)
                ),
        ];
    }

    public static string File(string site, int seed, int hours, int firstHour = 0) =>
        Header + Rows(site, Counts(seed, hours), firstHour);
}
