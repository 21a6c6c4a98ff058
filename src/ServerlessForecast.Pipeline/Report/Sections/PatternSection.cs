using System.Globalization;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The usual week, and how counts follow earlier ones. Filled values play no part.</summary>
internal static class PatternSection
{
    private const int Shades = 8;

    public static Html Of(PatternFigure? figure) =>
        figure is null
            ? Html.Empty
            : Html.Join(
                figure.Week is { } week ? HeatMap(figure.Grid.Interval, week) : Html.Empty,
                Correlations(figure)
            );

    private static Html HeatMap(GridInterval interval, double?[] means)
    {
        var (columns, columnMinutes) = (means.Length / 7, Math.Max(60, interval.Minutes));
        var most = means.Max()!.Value;
        var (busiest, names) = (Array.IndexOf(means, most), CultureInfo.InvariantCulture.DateTimeFormat);
        string Hour(int cell) => $"{cell % columns * columnMinutes / 60:00}";
        DayOfWeek Day(int cell) => (DayOfWeek)(((cell / columns) + 1) % 7);
        Html Cell(double? mean) =>
            mean is null
                ? Html.Of($"""<td class="unseen"></td>""")
                : Html.Of(
                    $"""<td class="h{(int)Math.Round(Shades * mean.Value / most)}"><span>{Wording.Count(mean.Value)}</span></td>"""
                );

        var heads = Enumerable
            .Range(0, columns)
            .Select(column => Html.Of($"<th><span>{(columns == 1 ? "Day" : Hour(column))}</span></th>"));
        var rows = means
            .Chunk(columns)
            .Select(
                (day, i) =>
                    Html.Of($"<tr><th>{names.GetAbbreviatedDayName(Day(i * columns))}</th>{day.Select(Cell)}</tr>")
            );
        var unit = Wording.Step(interval.Minutes < 60 ? GridInterval.Hour : interval);
        return Html.Of(
            $"""
            <section><h3>The usual week</h3>
            <p>The average count per {unit}{(
                columns == 1 ? " on each weekday" : ", by weekday and local hour"
            )}; darker is busier. The busiest is
            {names.GetDayName(Day(busiest))}{(columns == 1 ? null : $" from {Hour(busiest)}:00")}, with {Wording.Count(
                most
            )}.</p>
            <table class="heat{(
                columns > 12 ? " fine" : null
            )}"><thead><tr><th></th>{heads}</tr></thead><tbody>{rows}</tbody></table></section>
            """
        );
    }

    private static Html Correlations(PatternFigure figure)
    {
        var (interval, correlogram) = (figure.Grid.Interval, figure.Correlogram);
        var (lags, chance) = (correlogram.Autocorrelations.Count, 1.96 / Math.Sqrt(figure.Observed));
        var low = correlogram.Autocorrelations.Concat(correlogram.Partials).Append(-chance).Min();
        var high = correlogram.Autocorrelations.Concat(correlogram.Partials).Append(chance).Max();
        var stride =
            lags > interval.ShortSeason
                ? Math.Max(1, interval.ShortSeason / (interval.IsSubDaily ? 2 : 1))
                : Math.Max(1, lags / 4);
        var across = new Axis(
            $"Lag, in steps of {Wording.Span(interval, 1)}",
            0.5,
            lags + 0.5,
            [.. Enumerable.Range(1, lags / stride).Select(i => new Tick(i * stride, $"{i * stride}"))]
        );
        Html Of(string title, IReadOnlyList<double> values) =>
            new Chart(across, Axis.OfNumbers(title, low, high))
                .Bars("observed", null, 0.5, values, gap: 0.3)
                .Level("Chance", -chance, chance)
                .Render(title);

        return Html.Of(
            $"""
            <section><h3>How one count follows another</h3>
            <p>A tall bar means that a busy {Wording.Step(
                interval
            )} tends to be followed by another that many steps later. The partial
            correlation shows only what the steps between do not already explain. Bars within the dashed lines may be chance.</p>
            <div class="pair">{Of("Autocorrelation (ACF)", correlogram.Autocorrelations)}{Of(
                "Partial (PACF)",
                correlogram.Partials
            )}</div></section>
            """
        );
    }
}
