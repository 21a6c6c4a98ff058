using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>What was observed on one day.</summary>
/// <param name="Tally">Zero if nothing was.</param>
/// <param name="Overdispersion">
/// The variance that the steps' random effects add to the day's ratio, beyond counting noise.
/// </param>
/// <param name="Unexplained">Variance that this day's factor has beyond other days'.</param>
internal readonly record struct DayEvidence(Tally Tally, double Overdispersion, double Unexplained);

/// <summary>
/// The level of each day, given the days on both sides, by a <see cref="LevelModel"/>. Each day also has a gamma random
/// effect of its own, for weather. The counts enter by penalised quasi-likelihood (Breslow and Clayton 1993), and the
/// variances maximise that, under their priors.
/// </summary>
internal sealed class DailyLevel
{
    /// <summary>
    /// A log level's variance raises its mean only this far. Beyond it the lognormal's mean comes from a tail that no
    /// count supports, and can lie above the whole interval.
    /// </summary>
    private const double MostVariance = 0.09;

    /// <summary>
    /// The level's errors are Student's t, since its variances rest on about a dozen slow swings a year.
    /// </summary>
    private const double DegreesOfFreedom = 12;

    // The rounds of reweighting. The search for the variances is costly, so it runs only at the start and halfway.
    private const int Rounds = 6;
    private const int SecondSearchRound = 3;

    // The search's bounds, from next to no variance to more than any level has, and when it stops.
    private const double LeastLogVariance = -14.0;
    private const double MostLogVariance = 2.5;
    private const double SearchTolerance = 1e-5;
    private const int MostSearchSteps = 60;

    /// <summary>
    /// The linearised log overshoots on a day far above its level, so its relative error is cut here.
    /// </summary>
    private const double MostWorkingResidual = 4;

    private readonly DayEvidence[] days;
    private readonly double linear;
    private readonly double dayVariance;
    private readonly LevelSmoother smoother = null!;

    /// <summary>How far the logarithm of each of <see cref="Levels"/> lies above the expected log level.</summary>
    private readonly double[] skews;

    /// <param name="linear">The variance of a count per unit of its mean.</param>
    /// <param name="start">A first guess at each day's level.</param>
    public DailyLevel(DayEvidence[] days, double linear, double[] start, LevelModel model)
    {
        (this.days, this.linear, Levels, skews) = (days, linear, start, new double[days.Length]);
        LevelSmoother Smoother(double[] logs)
        {
            var (own, noise) = (LevelModel.DayVariance(logs), new double[days.Length]);
            for (var d = 0; d < noise.Length; d++)
            {
                noise[d] = SamplingVariance(d) + own + days[d].Unexplained;
            }

            return new(model.Parts(logs), noise);
        }

        var (logVariances, counted) = (model.Start, days.Count(day => day.Tally.Expected > 0));
        for (var round = 0; round < Rounds; round++)
        {
            var working = WorkingValues();
            if (round is 0 or SecondSearchRound)
            {
                // The constant keeps the cost above zero, since the tolerance is relative.
                logVariances = BoxSearch.Minimise(
                    logs => (20 * days.Length) - Smoother(logs).LogLikelihood(working) - model.LogPrior(logs),
                    logVariances,
                    [.. logVariances.Select(_ => LeastLogVariance)],
                    [.. logVariances.Select(_ => MostLogVariance)],
                    SearchTolerance,
                    MostSearchSteps
                );
            }

            smoother = Smoother(model.Unbiased(logVariances, counted));
            skews = Array.ConvertAll(smoother.Variances(), variance => Math.Min(MostVariance, variance) / 2);
            Levels = [.. smoother.Means(working).Select((log, d) => Math.Exp(log + skews[d]))];
        }

        // The fit weighs quiet days nearly like busy ones, and a total does not. So the levels are calibrated, by the
        // ratio estimator, to give back the sum that was counted.
        var calibration =
            days.Sum(day => day.Tally.Counted) / days.Zip(Levels, (day, level) => day.Tally.Expected * level).Sum();
        Levels = Array.ConvertAll(Levels, level => level * calibration);
        dayVariance = LevelModel.DayVariance(model.Unbiased(logVariances, counted));
    }

    /// <summary>The expected level of each day, before its own factor.</summary>
    public double[] Levels { get; }

    /// <summary>
    /// The posterior mean and relative variance of a day's own factor, given what was observed on that day.
    /// </summary>
    public (double Mean, double Variance) Factor(int d)
    {
        var (prior, precision) = (1 / (dayVariance + days[d].Unexplained), 1 / SamplingVariance(d));
        var shape =
            prior + (precision == 0 ? 0 : precision * days[d].Tally.Counted / (days[d].Tally.Expected * Levels[d]));
        return (shape / (prior + precision), 1 / shape);
    }

    /// <summary>
    /// Joint draws of every day's level, as multiples of <see cref="Levels"/>. They come in antithetic pairs, which
    /// halves the work.
    /// </summary>
    public double[][] Draws(int count, Random random)
    {
        var (draws, errors, scale) = (new double[count][], Array.Empty<double>(), 0.0);
        for (var i = 0; i < count; i++)
        {
            (errors, scale) =
                i % 2 == 0
                    ? (
                        smoother.DrawErrors(random),
                        Math.Sqrt(DegreesOfFreedom / ChiSquared.Sample(random, DegreesOfFreedom))
                    )
                    : (errors, -scale);
            draws[i] = new double[skews.Length];
            Lanes.AddScaled(errors, scale, draws[i]);
            Lanes.AddScaled(skews, -1, draws[i]);
            TensorPrimitives.Exp(draws[i], draws[i]);
        }

        return draws;
    }

    /// <summary>Those of a log link, about the expected level so that the fit stays unbiased for counts.</summary>
    private double[] WorkingValues() =>
        [
            .. days.Select(
                (day, d) =>
                    day.Tally.Expected == 0
                        ? 0
                        : Math.Log(Levels[d])
                            - skews[d]
                            + Math.Min(MostWorkingResidual, (day.Tally.Counted / (day.Tally.Expected * Levels[d])) - 1)
            ),
        ];

    /// <summary>
    /// The variance of a day's observed ratio about its true one; infinite for a day that was not observed.
    /// </summary>
    private double SamplingVariance(int d) => (linear / (days[d].Tally.Expected * Levels[d])) + days[d].Overdispersion;
}
