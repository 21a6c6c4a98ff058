using NodaTime;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The components of a holiday growth model.</summary>
internal static class HolidaySection
{
    private const int MostDays = 4 * 365;
    private const int MostHolidays = 16;

    /// <param name="days">Of one model, in order. None if no such model ran.</param>
    public static Html Of(IReadOnlyList<ComponentRow> days)
    {
        if (days.TakeLast(MostDays).ToList() is not { Count: > 1 } shown)
        {
            return Html.Empty;
        }

        var times = shown.Select(day => LocalDate.FromDateOnly(day.LocalDate).AtMidnight()).ToList();
        var across = Axis.OfTimes("Date", 0, [times[0].PlusDays(-1), .. times], 4);
        double[] trend = [.. shown.Select(day => day.Trend)];
        double[] seasonal = [.. shown.Select(day => day.Trend * day.Yearly)];
        double[] effects = [.. shown.Select(day => day.HolidayEffect - 1)];
        var level = new Chart(across, Axis.OfNumbers("Count per day", 0, trend.Concat(seasonal).Max())).Line(
            "counted",
            "Trend",
            0,
            trend
        );
        level = trend.SequenceEqual(seasonal) ? level : level.Line("expected", "With the season", 0, seasonal);
        var holidays = new Chart(
            across,
            Axis.OfNumbers(
                "Holiday against an ordinary day",
                Math.Min(0, effects.Min()),
                Math.Max(0, effects.Max()),
                Change
            )
        ).Bars("holiday", null, 0, effects, gap: 1 - Math.Max(1, shown.Count / 150.0));
        var rows = days.Where(day => day.Holiday is not null)
            .GroupBy(day => (day.Holiday, day.HolidayDay))
            .OrderByDescending(same => Math.Abs(Math.Log(same.Last().HolidayEffect)))
            .Take(MostHolidays)
            .Select(same =>
                Html.Of(
                    $"""
                    <tr><th>{same.Key.Holiday}{(
                        same.Key.HolidayDay > 1 ? $", day {same.Key.HolidayDay}" : null
                    )}</th><td>{same.Last().LocalDate:d MMM yyyy}</td>
                    <td>{Change(same.Last().HolidayEffect - 1)}</td><td>{(
                        same.Count() > 1
                            ? $"{Change(same.First().HolidayEffect - 1)} in {same.First().LocalDate.Year}"
                            : Wording.None
                    )}</td></tr>
                    """
                )
            )
            .ToList();
        var table = Html.Of(
            $"""
            <div class="scroll"><table><thead><tr><th>Holiday</th><th>Latest</th><th>Effect then</th><th>At first</th></tr></thead>
            <tbody>{rows}</tbody></table></div>
            """
        );
        return Html.Of(
            $"""
            <section><h3>Trend, season and holidays</h3>
            <p>How <code>{shown[0].Model}</code> takes the daily counts apart. {(
                rows.Count == 0 ? "No holiday falls in this record." : "The table has the holidays that matter most."
            )}</p>
            <div class="pair">{level.Render("The trend and the season")}{(
                rows.Count == 0 ? null : holidays.Render("The effect of each holiday")
            )}</div>
            {(rows.Count == 0 ? null : table)}</section>
            """
        );
    }

    private static string Change(double share) => Wording.Format(share, "+0%;−0%;0%");
}
