using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

internal static class CalibrationSection
{
    /// <summary>With fewer scored counts, the shares say more of chance than of the model.</summary>
    private const int LeastForVerdict = 200;

    public static Html Of(string model, Calibration? calibration)
    {
        if (calibration is null)
        {
            return Html.Empty;
        }

        var verdict = calibration.Within(90) switch
        {
            _ when calibration.Values < LeastForVerdict =>
                $"With only {Wording.Plural(calibration.Values, "count")} tested, that is a rough guide.",
            < 0.85 => "The ranges are too narrow: expect more surprises than they suggest.",
            > 0.95 => "The ranges are wider than they need to be.",
            _ => "The ranges can be taken at their word.",
        };
        var across = new Axis(
            "Where the count fell in its forecast, from lowest to highest",
            0,
            Calibration.Bins,
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(quarter => new Tick(quarter * Calibration.Bins / 4.0, $"{25 * quarter}%")),
            ]
        );
        var chart = new Chart(
            across,
            Axis.OfNumbers("Share of counts", 0, calibration.Shares.Max(), share => Wording.Percent(share))
        )
            .Bars("narrow", null, 0, calibration.Shares, gap: 0.12)
            .Level("Ideal", 1.0 / Calibration.Bins);
        return Html.Of(
            $"""
            <section><h3>Can the ranges be trusted?</h3><div class="pair"><div>
            <p>In the tests, the 90% range of <code>{model}</code> held <strong>{Wording.Percent(
                calibration.Within(90)
            )}</strong> of the counts,
            the 80% range {Wording.Percent(calibration.Within(80))} and the 50% range {Wording.Percent(
                calibration.Within(50)
            )}. {verdict}</p>
            <p>Even bars are ideal. Tall bars at one end mean that forecasts ran too low or too high. A count on the edge of a range is shared
            between inside and outside.</p></div>{chart.Render("Where counts fell in their forecasts")}</div></section>
            """
        );
    }
}
