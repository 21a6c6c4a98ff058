namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>The log of a day's factor.</summary>
/// <param name="Variance">Of the next such day about it, beyond an ordinary day's.</param>
/// <param name="Replaced">How much of the weekday's own factor it takes the place of, from 0 to 1.</param>
internal sealed record DayEffect(double Log, double Variance, double Replaced = 0)
{
    /// <summary>
    /// Of a day's noise, which is Student's t. Heavy tails keep one odd year from setting an effect.
    /// </summary>
    private const double DegreesOfFreedom = 4;

    /// <summary>An effect differs from year to year by about this share of its log.</summary>
    private const double Drift = 0.15;

    /// <summary>The first is a plain mean, and a few more settle the weights.</summary>
    private const int Iterations = 4;

    /// <summary>
    /// The mean of some days under Student's t, by iteratively reweighted least squares, with its variance.
    /// </summary>
    public static DayEffect Estimate(IReadOnlyList<DayResidual> days, double replaced)
    {
        var (effect, information) = (0.0, 0.0);
        for (var round = 0; round < Iterations; round++)
        {
            var sum = information = 0;
            foreach (var day in days)
            {
                var (log, variance) = (day.Log + (replaced * day.LogWeekday), VarianceOf(day, effect));
                var weight =
                    round == 0
                        ? 1
                        : (DegreesOfFreedom + 1) / (DegreesOfFreedom + ((log - effect) * (log - effect) / variance));
                (sum, information) = (
                    sum + (day.Weight / days[^1].Weight * weight * log / variance),
                    information + (day.Weight / days[^1].Weight * weight / variance)
                );
            }

            effect = sum / information;
        }

        return new DayEffect(effect, 1 / information, replaced);
    }

    /// <summary>Against the day's own weekday.</summary>
    public double Against(double logWeekday) => Log - (Replaced * logWeekday);

    /// <summary>With the change from year to year.</summary>
    public DayEffect Predictive() => this with { Variance = Variance + (Drift * Drift * Log * Log) };

    /// <summary>The moments of an effect that is this one by some chance, and otherwise none.</summary>
    public DayEffect WithChance(double chance) =>
        new(chance * Log, chance * (Variance + ((1 - chance) * Log * Log)), chance * Replaced);

    /// <summary>
    /// The log of the Bayes factor for this effect against none: a Laplace approximation, under a Cauchy prior whose
    /// scale is two ordinary deviations.
    /// </summary>
    public double LogBayesFactor(IReadOnlyList<DayResidual> days)
    {
        static double LogDensity(double error, double variance) =>
            -(
                Math.Log(variance)
                + ((DegreesOfFreedom + 1) * Math.Log(1 + (error * error / variance / DegreesOfFreedom)))
            ) / 2;
        var gain = days.Sum(day =>
            LogDensity(day.Log - Against(day.LogWeekday), VarianceOf(day, Log)) - LogDensity(day.Log, day.Variance)
        );
        var scale = 2 * Math.Sqrt(days[^1].Variance);
        return gain + Math.Log(Math.Sqrt(Math.Tau * Variance) * scale / (Math.PI * ((scale * scale) + (Log * Log))));
    }

    private static double VarianceOf(DayResidual day, double effect) =>
        day.Variance + (Drift * Drift * effect * effect);
}
