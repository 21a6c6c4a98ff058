using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>Totals, changes and forecasts with their ranges, as the report and the terminal say them.</summary>
public static class SumWording
{
    /// <summary>Such as "2025" or "2025 (part)".</summary>
    public static string Label(TotalRow year) =>
        Wording.Year(year.LocalDate)
        + (year.IsComplete, year.HasUnwatchedTime) switch
        {
            (true, false) => "",
            (true, true) => " (watched times)",
            (false, false) => " (part)",
            (false, true) => " (part, watched times)",
        };

    public static string Total(TotalRow total) => Wording.Count(total.Total?.Mean);

    public static string Range(TotalRow total) =>
        total.Total is not { } known ? "too little counted"
        : total.IsExact ? "exact"
        : $"{Wording.Count(known.Q05)} to {Wording.Count(known.Q95)}";

    /// <summary>Such as "Sat 3 Jan", or "Sat 3 Jan (part)".</summary>
    public static string Label(ForecastTotalRow day) =>
        Wording.Format(day.Start.LocalDate, "ddd d MMM") + (day.IsComplete ? "" : " (part)");

    public static string Total(ForecastTotalRow forecast) => Rough(forecast.Distribution.Mean);

    public static string Range(ForecastTotalRow forecast) =>
        $"{Rough(forecast.Distribution.Q05)} to {Rough(forecast.Distribution.Q95)}";

    public static string Total(Change change) => Signed(change.Share.Mean);

    public static string Range(Change change) =>
        change.Share.StandardError == 0 ? "exact" : $"{Signed(change.Share.Q05)} to {Signed(change.Share.Q95)}";

    /// <summary>What a change compares, such as "1 Jan to 15 Mar, at 7 of 8 sites". Null for whole years.</summary>
    public static string? Scope(Change change, int sites) =>
        change.IsWhole ? null
        : sites == 1 ? Dates(change)
        : $"{Dates(change)}, like for like{(Fewer(change.Sites, sites) is { } fewer ? $" at {fewer}" : "")}";

    /// <summary>Such as "7 of 8 sites"; null if none is lacking.</summary>
    public static string? Fewer(int summed, int sites) =>
        summed < sites ? $"{Wording.Format(summed, "N0")} of {Wording.Plural(sites, "site")}" : null;

    private static string Dates(Change change) =>
        $"{Wording.Format(change.First, "d MMM")} to {Wording.Format(change.Last, "d MMM")}";

    private static string Rough(double count) => Wording.Count(Wording.Rough(count));

    private static string Signed(double share) => Wording.Format(share, "+#,0.0%;-#,0.0%;0.0%");
}
