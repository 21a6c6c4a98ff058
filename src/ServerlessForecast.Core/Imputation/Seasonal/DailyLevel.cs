using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>What was observed on one day.</summary>
/// <param name="Tally">Zero if nothing was.</param>
/// <param name="Jitter">The variance that the steps' own luck adds to the day's ratio, beyond counting noise.</param>
/// <param name="Unexplained">Variance that this day's factor has beyond other days'.</param>
internal readonly record struct DayEvidence(Tally Tally, double Jitter, double Unexplained);

/// <summary>
/// The level of each day, given the days on both sides. Its logarithm is a constant plus a slow and a quick AR(1).
/// Each day also has a gamma factor of its own, for weather. The counts enter by penalised quasi-likelihood
/// (Breslow and Clayton 1993), and the three variances maximise that, under weak priors.
/// </summary>
internal sealed class DailyLevel
{
    /// <summary>The priors' centres: the variance of the slow part, of the quick part and of a day's factor.</summary>
    private static readonly double[] UsualVariances = [0.15, 0.01, 0.03];

    private readonly DayEvidence[] days;
    private readonly double linear;
    private readonly double[] variances = UsualVariances;
    private readonly LevelSmoother smoother = null!;
    private readonly double[] doubts;

    /// <param name="linear">The variance of a count per unit of its mean.</param>
    /// <param name="start">A first guess at each day's level.</param>
    public DailyLevel(DayEvidence[] days, double linear, double[] start, GridInterval interval)
    {
        var slowHalfLife = interval.HasWeeklySeason ? 90.0 : interval.Season;
        (this.days, this.linear, Levels, doubts) = (days, linear, start, new double[days.Length]);
        LevelSmoother Smoother(double[] of) =>
            new(
                [new(1, 10), new(Math.Pow(0.5, 1 / slowHalfLife), of[0]), new(Math.Pow(0.5, 1 / 2.0), of[1])],
                [.. days.Select((day, d) => Sampling(d) + of[2] + day.Unexplained)]
            );
        for (var round = 0; round < 6; round++)
        {
            // The working values of a log link, about the expected level so that the fit stays unbiased for counts.
            double[] working =
            [
                .. days.Select(
                    (day, d) =>
                        day.Tally.Expected == 0
                            ? 0
                            : Math.Log(Levels[d])
                                - (doubts[d] / 2)
                                + Math.Min(4, (day.Tally.Counted / (day.Tally.Expected * Levels[d])) - 1)
                ),
            ];
            if (round is 0 or 3)
            {
                double Cost(double[] logs) =>
                    logs.Zip(UsualVariances, (log, usual) => Math.Pow(log - Math.Log(usual), 2) / 8).Sum()
                    - Smoother(Array.ConvertAll(logs, Math.Exp)).LogLikelihood(working)
                    + (20 * days.Length);
                variances = Array.ConvertAll(
                    BoxSearch.Minimise(
                        Cost,
                        Array.ConvertAll(variances, Math.Log),
                        [-12, -12, -12],
                        [2.5, 1, 2],
                        1e-5,
                        150
                    ),
                    Math.Exp
                );
            }

            smoother = Smoother(variances);
            doubts = smoother.Variances();
            Levels = [.. smoother.Means(working).Select((log, d) => Math.Exp(log + (doubts[d] / 2)))];
        }
    }

    /// <summary>The expected level of each day, before its own factor.</summary>
    public double[] Levels { get; }

    /// <summary>
    /// The mean and the relative variance of a day's own factor, given what was observed on that day.
    /// </summary>
    public (double Mean, double Variance) Factor(int d)
    {
        var (prior, worth) = (1 / (variances[2] + days[d].Unexplained), 1 / Sampling(d));
        var shape = prior + (worth == 0 ? 0 : worth * days[d].Tally.Counted / (days[d].Tally.Expected * Levels[d]));
        return (shape / (prior + worth), 1 / shape);
    }

    /// <summary>One joint draw of every day's level, as a multiple of <see cref="Levels"/>.</summary>
    public double[] Draw(Random random) =>
        [.. smoother.DrawErrors(random).Select((error, d) => Math.Exp(error - (doubts[d] / 2)))];

    /// <summary>
    /// The variance of a day's observed ratio about its true one; infinite for a day that was not observed.
    /// </summary>
    private double Sampling(int d) => (linear / (days[d].Tally.Expected * Levels[d])) + days[d].Jitter;
}
