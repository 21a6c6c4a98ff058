using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Learned;

/// <summary>
/// A learner's factor on the mean, cross-fitted: one fit learns from each half of the history, in alternate blocks of
/// days. A step of the history gets the factor of the fit that did not see it, and a later step their geometric mean.
/// </summary>
internal sealed class LearnedResponse : IResponse
{
    /// <summary>Long enough that little weather spans two blocks, and no multiple of a week.</summary>
    private const int BlockDays = 5;

    /// <summary>With fewer in a half, nothing is learned and the curves stand alone.</summary>
    private const int LeastExamples = 20;

    /// <summary>A learner may give zero, which has no logarithm.</summary>
    private const double LeastRatio = 0.01;

    /// <summary>Stands for an unknown value: below every known one, so that a split can set it apart.</summary>
    private const float Unknown = -1e30f;

    private readonly CovariateRegression curves;
    private readonly Feature[] features;
    private readonly Func<Slot, double> profile;
    private readonly Func<int, double> level;
    private readonly int length;
    private readonly int block;
    private readonly double headStart;
    private readonly Func<float[], double>[] fits = [];

    /// <summary>The share of the learner's log factor that held on unseen steps. The curves supply the rest.</summary>
    private readonly double calibration;

    public LearnedResponse(CountSeries history, IRatioLearner learner)
    {
        (curves, length, headStart) = (new CovariateRegression(history), history.Length, learner.HeadStart);
        features = [.. curves.Terms.Select(each => each.Term.Feature).Distinct()];
        (profile, level) = (TrainingRows.Profile(history, curves.Values.Slots), curves.Calendar.LevelIn(curves.Fit));
        block = (int)(BlockDays * Math.Max(1, history.Grid.Interval.StepsPerDay));

        var halves = curves.Rows.Steps.Zip(Examples()).ToLookup(each => HalfOf(each.First), each => each.Second);
        if (Math.Min(halves[0].Count(), halves[1].Count()) < LeastExamples)
        {
            return;
        }

        fits = [learner.Fit([.. halves[1]]), learner.Fit([.. halves[0]])];
        calibration = CalibrationSlope([
            .. halves.SelectMany(half => half.Select(each => (each, Log(half.Key, each.Features)))),
        ]);
    }

    public int[] Covariates => curves.Covariates;

    public IEnumerable<Parameter> Parameters => [new("learner_weight", calibration)];

    public double[] Logs(CovariateValues values, int first)
    {
        var logs = curves.Logs(values, first);
        foreach (var (i, row) in (calibration > 0 ? Describe(values, first, logs) : []).Index())
        {
            var learned = first + i < length ? Log(HalfOf(first + i), row) : (Log(0, row) + Log(1, row)) / 2;
            logs[i] = double.Lerp(logs[i], (headStart * logs[i]) + learned, calibration);
        }

        return logs;
    }

    /// <summary>The slope of a count regression of the ratios on their predicted logs, from 0 to 1.</summary>
    private static double CalibrationSlope((Example Example, double Log)[] unseen)
    {
        var regression = new CountRegression(
            [Array.ConvertAll(unseen, each => each.Log), Array.ConvertAll(unseen, _ => 1.0)],
            Array.ConvertAll(unseen, each => (double)each.Example.Ratio)
        )
        {
            Weights = Array.ConvertAll(unseen, each => (double)each.Example.Weight),
            Precision = [1, 1],
        };
        return Math.Clamp(regression.Fit([0, 0], 1e-3)[0], 0, 1);
    }

    /// <summary>Each count against the mean of the calendar and the head start, scaled to a ratio of about 1.</summary>
    private IEnumerable<Example> Examples()
    {
        var (fit, steps, logs) = (curves.Fit, curves.Rows.Steps, curves.Logs(curves.Values, 0));
        var (rows, residuals) = (Describe(curves.Values, 0, logs), fit.Errors.Residuals(fit.Means));
        var left = Array.ConvertAll(steps, t => Math.Exp((1 - headStart) * logs[t]));
        var average = left.Average();
        return steps.Select(
            (t, i) =>
            {
                var (effect, mean) = (left[i] / average, fit.Means[i] * average / left[i]);
                return new Example(
                    rows[t],
                    (float)((1 + residuals[i]) * effect),
                    (float)(mean * fit.Errors.Noise.QuasiWeight(mean))
                );
            }
        );
    }

    /// <summary>Each step's features: the covariates', and its time, day, profile, level and head start.</summary>
    private float[][] Describe(CovariateValues values, int first, double[] logs)
    {
        var (table, rows) = (Array.ConvertAll(features, feature => feature.Averages(values)), new float[logs.Length][]);
        foreach (var (i, slot) in values.Slots.Index())
        {
            var row = rows[i] = new float[table.Length + 5];
            for (var j = 0; j < table.Length; j++)
            {
                row[j] = float.IsNaN(table[j][i]) ? Unknown : table[j][i];
            }

            (row[^5], row[^4], row[^3]) = (slot.Time, slot.Day, (float)profile(slot));
            (row[^2], row[^1]) = ((float)level(first + i), (float)(headStart * logs[i]));
        }

        return rows;
    }

    private int HalfOf(int step) => step / block % 2;

    private double Log(int half, float[] row) => Math.Log(Math.Max(LeastRatio, fits[half](row)));
}
