using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The strong cycles that <c>spectral</c> found beside those of the day, the week and the year.</summary>
internal static class CycleSection
{
    /// <summary>A cycle is strong if its peak is about a fifth above its trough.</summary>
    private const double LeastAmplitude = 0.09;

    /// <summary>A longer period is given in days.</summary>
    private const double MostHours = 48;

    /// <summary>Periods agree if they differ by less than this share. The two main lunar tides differ by 2%.</summary>
    private const double Tolerance = 0.008;

    private const int MostHarmonic = 6;

    // The principal lunar tide M2, and its beat against the day, from the length of the lunar day and month.
    private const double TideHours = 12.4206;
    private const double SpringTideHours = 354.367;

    public static Html Of(IReadOnlyList<Periodicity> cycles)
    {
        var named = cycles
            .Where((cycle, i) => !cycles.Take(i).Any(other => Shapes(cycle, other)))
            .Where(cycle => cycle.Amplitude >= LeastAmplitude)
            .Select(cycle => Html.Of($"<p>{Sentence(cycle)}</p>"))
            .ToList();
        return named is []
            ? Html.Empty
            : Html.Of(
                $"""
                <section><h3>Cycles that no calendar has</h3>
                {named}
                <p>They were found by <code>spectral</code>, whose forecast follows them.</p></section>
                """
            );
    }

    private static Html Sentence(Periodicity cycle)
    {
        var cause =
            Agree(cycle.Hours, TideHours) ? ", as the tide does"
            : Agree(cycle.Hours, SpringTideHours) ? ", as spring tides and the time of high water do"
            : null;
        var doubt = cycle.AliasHours is { } alias
            ? $" At the times when this site is busy, a cycle of {Period(alias)} would look nearly the same."
            : null;
        var ratio = Wording.Format(Math.Exp(2 * cycle.Amplitude), "0.0");
        return Html.Of(
            $"""
            The counts rise and fall every <strong>{Period(cycle.Hours)}</strong>{cause}.
            At the peak they are about {ratio} times those at the trough.{doubt}
            """
        );
    }

    /// <summary>
    /// Whether a cycle only gives a stronger one its shape: a harmonic of it or, among cycles of hours, a harmonic that
    /// is shifted by whole cycles a day, as the compound tides are.
    /// </summary>
    private static bool Shapes(Periodicity cycle, Periodicity stronger)
    {
        var (own, other) = (24 / cycle.Hours, 24 / stronger.Hours);
        bool IsShifted(double perDay) =>
            Math.Max(cycle.Hours, stronger.Hours) <= MostHours
            && Math.Abs(Math.IEEERemainder(own - perDay, 1)) < Tolerance;
        return Enumerable
            .Range(1, MostHarmonic)
            .Any(n => Agree(n * cycle.Hours, stronger.Hours) || IsShifted(n * other) || IsShifted(-n * other));
    }

    private static bool Agree(double hours, double other) => Math.Abs((hours / other) - 1) < Tolerance;

    private static string Period(double hours) =>
        hours <= MostHours ? $"{Wording.Format(hours, "0.00")} hours" : $"{Wording.Format(hours / 24, "N1")} days";
}
