namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>The log of a day's factor.</summary>
/// <param name="Variance">Of the next such day about it, beyond an ordinary day's.</param>
/// <param name="Replaced">How much of the weekday's own factor it takes the place of, from 0 to 1.</param>
internal sealed record DayEffect(double Log, double Variance, double Replaced = 0)
{
    /// <summary>
    /// The degrees of freedom of a day's noise. Heavy tails keep one odd year from setting an effect.
    /// </summary>
    private const double Freedom = 4;

    /// <summary>An effect differs from year to year by about this share of its log.</summary>
    private const double Drift = 0.15;

    /// <summary>A robust mean of some days, with the variance of that estimate.</summary>
    public static DayEffect Estimate(IReadOnlyList<DayResidual> days, double replaced)
    {
        var (effect, information) = (0.0, 0.0);
        for (var round = 0; round < 4; round++)
        {
            var sum = information = 0;
            foreach (var day in days)
            {
                var (log, variance) = (day.Log + (replaced * day.LogWeekday), Spread(day, effect));
                var trust = round == 0 ? 1 : (Freedom + 1) / (Freedom + ((log - effect) * (log - effect) / variance));
                (sum, information) = (
                    sum + (day.Weight / days[^1].Weight * trust * log / variance),
                    information + (day.Weight / days[^1].Weight * trust / variance)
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
    public double Evidence(IReadOnlyList<DayResidual> days)
    {
        static double LogDensity(double error, double variance) =>
            -(Math.Log(variance) + ((Freedom + 1) * Math.Log(1 + (error * error / variance / Freedom)))) / 2;
        var gain = days.Sum(day =>
            LogDensity(day.Log - Against(day.LogWeekday), Spread(day, Log)) - LogDensity(day.Log, day.Variance)
        );
        var scale = 2 * Math.Sqrt(days[^1].Variance);
        return gain + Math.Log(Math.Sqrt(Math.Tau * Variance) * scale / (Math.PI * ((scale * scale) + (Log * Log))));
    }

    private static double Spread(DayResidual day, double effect) => day.Variance + (Drift * Drift * effect * effect);
}
