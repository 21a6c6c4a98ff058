using System.Numerics.Tensors;
using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.HolidayGrowth;

/// <summary>
/// The expected volume of any date. It is the log of the expectation that is regressed, by reweighted least squares
/// with a negative binomial's variance. For large volumes that is close to least squares on their logs, but a day of
/// zero needs no special rule and the result needs no correction for bias.
/// </summary>
internal sealed class GrowthCurve
{
    // The iterations end once no day's log volume moves by a thousandth, or else at this guard.
    private const int MaxIterations = 40;
    private const double Tolerance = 1e-3;

    /// <summary>The most that one iteration may move any day's log volume.</summary>
    private const double LongestStep = 2;

    /// <summary>On the busiest day. A steep trend from a short history is not followed beyond it.</summary>
    private const double CeilingFactor = 10;

    private readonly Term[] terms;
    private readonly int smooth;
    private readonly double[] coefficients;
    private readonly SparseRegression regression;
    private readonly double ceiling;

    /// <param name="days">Two or more in order, of which some are above zero.</param>
    public GrowthCurve(DayVolume[] days, GrowthTerms chosen)
    {
        terms = [.. chosen.Smooth(days)];
        smooth = terms.Length;
        double[] priors = [.. terms.Select(term => term.Prior)];
        terms = [.. terms, .. chosen.BendDates(days).Select(Bend)];
        var bendScale = chosen.Flexibility / GrowthTerms.YearsBetween(days[0].Date, days[^1].Date);
        double[][] columns = [.. terms.Select(term => Array.ConvertAll(days, day => term.At(day.Date, day.Holiday)))];
        double[] volumes = [.. days.Select(day => day.Volume)];
        (ceiling, coefficients) = (CeilingFactor * volumes.Max(), new double[terms.Length]);
        coefficients[0] = Math.Log(volumes.Average());

        var (logs, iteration, moved) = (Combine(columns, coefficients), 0, 0.0);
        do
        {
            var means = Array.ConvertAll(logs, log => Math.Exp(Math.Clamp(log, -30, 50)));
            var dispersion = Dispersion.ByMoments(volumes, means);
            regression = new SparseRegression(
                columns,
                [.. logs.Select((log, i) => log + (volumes[i] / means[i]) - 1)],
                [.. means.Select((mean, i) => 1 / (dispersion + (1 / (mean * days[i].Share))))],
                priors,
                bendScale
            );
            moved = Combine(columns, regression.Coefficients).Zip(logs, (to, from) => Math.Abs(to - from)).Max();
            var taken = Math.Min(1, LongestStep / moved);
            TensorPrimitives.Lerp(coefficients, regression.Coefficients, taken, coefficients);
            logs = Combine(columns, coefficients);
        } while (moved > Tolerance && ++iteration < MaxIterations);
    }

    /// <summary>The trend's last slope and the bends that are not zero, among the other estimates.</summary>
    public IEnumerable<Parameter> Parameters()
    {
        var errors = regression.StandardErrors();
        return
        [
            new("growth", coefficients[1] + coefficients[smooth..].Sum()),
            .. terms
                .Select((term, i) => new Parameter(term.Name, coefficients[i], errors.ElementAtOrDefault(i)))
                .Where((each, i) => i >= smooth ? each.Value != 0 : i > 0),
        ];
    }

    public DayComponents On(LocalDate date, HolidayDay? holiday)
    {
        Span<double> parts = stackalloc double[4];
        for (var i = 0; i < terms.Length; i++)
        {
            parts[(int)terms[i].Component] += coefficients[i] == 0 ? 0 : coefficients[i] * terms[i].At(date, holiday);
        }

        var trend = Math.Min(Math.Exp(parts[(int)Component.Trend]), ceiling);
        return new DayComponents(
            date,
            trend,
            Math.Exp(parts[(int)Component.Yearly]),
            Math.Exp(parts[(int)Component.Weekly]),
            Math.Exp(parts[(int)Component.Holiday]),
            holiday
        );
    }

    private static Term Bend(LocalDate at) =>
        new(FormattableString.Invariant($"growth_change_{at:yyyy_MM_dd}"), Component.Trend, 0, (date, _) =>
            date > at ? GrowthTerms.YearsBetween(at, date) : 0
        );

    private static double[] Combine(double[][] columns, double[] weights)
    {
        var sum = new double[columns[0].Length];
        for (var i = 0; i < columns.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(columns[i], weights[i], sum, sum);
        }

        return sum;
    }
}
