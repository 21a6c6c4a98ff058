using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>The factor of the covariates on the mean of each step of a series.</summary>
/// <param name="Factors">Where a covariate is unknown, the ensemble mean over its <see cref="Analogues"/>.</param>
/// <param name="Members">There, each analogue's factor as a multiple of that mean; null elsewhere.</param>
/// <param name="Departures">The log of each factor over the recent ones at that time of day.</param>
internal sealed record StepEffects(double[] Factors, double[]?[] Members, double[] Departures)
{
    // Wet days differ more among themselves than dry ones do, so an effect is taken to be off by about a quarter of its
    // log. On real hires and cycle counts, anything from a fifth to two fifths scored alike.
    private const double EffectError = 0.06;
    private const double MostEffectError = 0.3;

    /// <summary>A day that was counted needs only the mean, and a few analogues give that well enough.</summary>
    private const int FewMembers = 5;

    /// <summary>At a busy site, the whole tables of every fold's mixtures would take gigabytes.</summary>
    private const int Bins = 500;

    /// <summary>The shares at which the members are cut into the parts of a mixture: finer in the tails.</summary>
    private static readonly double[] Cuts = [0, 0.1, 0.3, 0.7, 0.9, 1];

    public static StepEffects None(int length) =>
        new([.. Enumerable.Repeat(1.0, length)], new double[length][], new double[length]);

    /// <param name="history">The steps that analogues are taken from, which the response was fitted to.</param>
    public static StepEffects Of(IResponse response, CountSeries series, int history)
    {
        var values = CovariateValues.Of(series, response.Covariates.DefaultIfEmpty(-1).Max() + 1);
        var (analogues, days) = (new Analogues(values, response.Covariates, history), series.Days());
        var effects = new StepEffects(
            Array.ConvertAll(response.Logs(values, 0)[..series.Length], Math.Exp),
            new double[series.Length][],
            new double[series.Length]
        );
        int MembersOn(int day) =>
            analogues.IsKnown(day) ? 0
            : values.Days[day].Steps().Any(t => t >= series.Length || series[t] is null) ? analogues.Count
            : FewMembers;
        foreach (var run in Stretch.Split(days.Length, MembersOn).Where(run => MembersOn(run.Start) > 0))
        {
            // A day on each side serves the averages.
            var around = new Stretch(Math.Max(0, run.Start - 1), Math.Min(values.Days.Length, run.End + 1));
            var (first, members) = (values.Days[around.Start].Start, MembersOn(run.Start));
            double[][] logs =
            [
                .. Enumerable
                    .Range(0, members)
                    .Select(k => response.Logs(analogues.Completed(around, k, members), first)),
            ];
            foreach (var t in new Stretch(days[run.Start].Start, days[run.End - 1].End).Steps())
            {
                var factors = Array.ConvertAll(logs, path => Math.Exp(path[t - first]));
                var mean = effects.Factors[t] = factors.Average();
                effects.Members[t] =
                    factors.Min() < factors.Max() ? Array.ConvertAll(factors, each => each / mean) : null;
            }
        }

        var logFactors = Array.ConvertAll(effects.Factors, Math.Log);
        return effects with { Departures = values.Anomalies(logFactors) };
    }

    /// <summary>The relative variance of a step's true factor about the fitted one.</summary>
    public double ErrorAt(int step) => ErrorOf(Departures[step]);

    /// <summary>The distribution of a step's count, over all that its covariates may be.</summary>
    /// <param name="given">
    /// The distribution for a multiple of the mean, with a relative variance of that multiple.
    /// </param>
    public CountDistribution Mix(int step, Func<double, double, CountDistribution> given)
    {
        if (Members[step] is not { } members)
        {
            return given(1, 0);
        }

        double[] sorted = [.. members.Order()];
        var parts =
            from cut in Cuts.Zip(Cuts[1..])
            let part = sorted[(int)Math.Round(cut.First * sorted.Length)..(int)Math.Round(cut.Second * sorted.Length)]
            where part.Length > 0
            let mean = part.Average()
            select (given(mean, part.Average(each => Math.Pow((each / mean) - 1, 2))), (double)part.Length);
        return CountDistribution.Mixture([.. parts]).InBins(Bins);
    }

    /// <summary>
    /// The relative variances of the sum of a day's means: over the analogues, and from the error of the effect.
    /// </summary>
    public (double Unknown, double Error) VarianceOfSum(Stretch steps, double[] means)
    {
        int[] unsure = [.. steps.Steps().Where(t => Members[t] is not null)];
        var total = steps.Steps().Sum(t => means[t]);
        if (total == 0)
        {
            return default;
        }

        var unknown = Enumerable
            .Range(0, unsure.Length == 0 ? 1 : Members[unsure[0]]!.Length)
            .Average(k => Math.Pow(unsure.Sum(t => means[t] * (Members[t]![k] - 1)) / total, 2));
        return (unknown, ErrorOf(Math.Log(total / steps.Steps().Sum(t => means[t] * Math.Exp(-Departures[t])))));
    }

    private static double ErrorOf(double departure) => Math.Min(MostEffectError, EffectError * departure * departure);
}
