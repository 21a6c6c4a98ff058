using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// A structural time series model of a site's log level by day: a constant, a yearly wave, a slow and a quick AR(1),
/// and any further terms. Four variances are unknown, and have lognormal priors.
/// </summary>
/// <remarks>The constants were chosen on hidden stretches of the sets in docs/benchmarks.md, "Yearly totals".</remarks>
internal sealed class LevelModel
{
    // In days. A departure from the season fades within weeks, so a long outage is not filled at the level of its edge.
    private const double SlowHalfLife = 20;
    private const double QuickHalfLife = 2;

    /// <summary>The k-th has 1/k² of the first's variance, as in a random walk that returns after a year.</summary>
    private const int Harmonics = 3;

    /// <summary>Flat, in effect, on the log scale.</summary>
    private const double ConstantVariance = 10;

    // The priors' medians. Donors give most of the season, and so leave the wave less.
    private const double DayPrior = 0.03;
    private const double QuickPrior = 0.01;
    private const double SlowPrior = 0.06;
    private const double WavePrior = 0.04;
    private const double WavePriorWithDonors = 0.005;

    // Their spreads. A year holds few slow swings, so those variances need a firmer prior.
    private const double VagueLogDeviation = 2;
    private const double FirmLogDeviation = 1.5;

    private readonly (double Median, double LogDeviation)[] priors;
    private readonly (double Share, double[] Values)[] waves;
    private readonly double slowHalfLife;
    private readonly IReadOnlyList<Autoregression> terms;

    /// <param name="days">
    /// Their number. On grids of weeks or months each step is a day, and the profile holds the year.
    /// </param>
    /// <param name="hasDonors">Whether other sites give the season, so that little of it is left to the wave.</param>
    public LevelModel(
        GridInterval interval,
        int days,
        bool hasDonors = false,
        params IReadOnlyList<Autoregression> terms
    )
    {
        (this.terms, slowHalfLife) = (terms, interval.HasWeeklySeason ? SlowHalfLife : interval.Season);
        priors =
        [
            (DayPrior, VagueLogDeviation),
            (QuickPrior, VagueLogDeviation),
            (SlowPrior, FirmLogDeviation),
            (hasDonors ? WavePriorWithDonors : WavePrior, FirmLogDeviation),
        ];
        waves =
        [
            .. from k in Enumerable.Range(1, interval.HasWeeklySeason ? Harmonics : 0)
            from phase in new[] { 0, Math.PI / 2 }
            select (
                1.0 / (k * k),
                Enumerable.Range(0, days).Select(d => Math.Cos((Math.Tau * k * d / 365.25) + phase)).ToArray()
            ),
        ];
    }

    /// <summary>
    /// The logarithms of the variances of a day's own factor, the quick part, the slow part and the wave.
    /// </summary>
    public double[] Start => Array.ConvertAll(priors, prior => Math.Log(prior.Median));

    public static double DayVariance(double[] logs) => Math.Exp(logs[0]);

    /// <summary>
    /// The weekly pattern was fitted to the same days, and took six degrees of freedom from their variance.
    /// </summary>
    public double[] Unbiased(double[] logs, int countedDays) =>
        [
            logs[0] + (waves.Length == 0 ? 0 : Math.Log(countedDays / Math.Max(countedDays - 6, countedDays / 2.0))),
            .. logs[1..],
        ];

    public double LogPrior(double[] logs) =>
        -logs.Zip(priors, (log, prior) => Math.Pow((log - Math.Log(prior.Median)) / prior.LogDeviation, 2) / 2).Sum();

    public Autoregression[] Parts(double[] logs) =>
        [
            new(1, ConstantVariance),
            new(Math.Pow(0.5, 1 / QuickHalfLife), Math.Exp(logs[1])),
            new(Math.Pow(0.5, 1 / slowHalfLife), Math.Exp(logs[2])),
            .. waves.Select(wave => new Autoregression(1, wave.Share * Math.Exp(logs[3]), wave.Values)),
            .. terms,
        ];
}
