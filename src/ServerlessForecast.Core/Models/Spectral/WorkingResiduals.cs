using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>
/// What the counts leave beside profile × slow level × some sinusoids, as one step of iteratively reweighted least
/// squares sees it. The steps of a day share its weather, so they also share a random effect. Without that, the noise
/// of whole days would decide between a tide and its slow alias.
/// </summary>
internal sealed class WorkingResiduals
{
    /// <summary>
    /// A count is winsorised at this many deviations and events above its mean, so no outlier makes a cycle.
    /// </summary>
    private const double MostDeviations = 5;
    private const double SpareEvents = 3;

    /// <summary>The events that it takes to move a place of the profile halfway from its time of day.</summary>
    private const double PlaceStrength = 3;

    /// <summary>Where the variance function starts: about a third beyond a Poisson's.</summary>
    private const double StartQuadratic = 0.1;

    /// <summary>The share of the overdispersion that stays with the steps, however much the days explain.</summary>
    private const double LeastOwnShare = 0.1;

    private readonly SpectralSample sample;
    private readonly double dayVariance;
    private readonly double[] roots;

    /// <param name="longest">The longest period that the level must leave alone, in steps.</param>
    public WorkingResiduals(SpectralSample sample, IEnumerable<Sinusoid> terms, double longest)
    {
        this.sample = sample;
        var counts = sample.Counts;
        double[] ones = [.. counts.Select(_ => 1.0)];
        double[] known = [.. Sinusoid.Sum(terms, sample.Times).Select((log, i) => sample.Factors[i] * Math.Exp(log))];
        var means = Means(counts, known, longest);
        var noise = new VarianceFunction(1, StartQuadratic).Refit(counts, means, ones);
        double[] winsorised =
        [
            .. means.Select(
                (mean, i) =>
                    Math.Min(counts[i], mean + (MostDeviations * Math.Sqrt(noise.Variance(mean))) + SpareEvents)
            ),
        ];
        means = Means(winsorised, known, longest);
        noise = noise.Refit(winsorised, means, ones);
        double[] errors = [.. means.Select((mean, i) => (winsorised[i] / mean) - 1)];

        dayVariance = DayVariance(errors, Array.ConvertAll(means, mean => mean * noise.QuasiWeight(mean)));
        var own = noise with { Quadratic = Math.Max(LeastOwnShare * noise.Quadratic, noise.Quadratic - dayVariance) };
        Weights = Array.ConvertAll(means, mean => mean * own.QuasiWeight(mean));
        roots = Array.ConvertAll(Weights, Math.Sqrt);
        Errors = Whiten(errors);
    }

    /// <summary>The reciprocal of each relative error's variance, given its day.</summary>
    public double[] Weights { get; }

    /// <summary>Each count's relative error, whitened.</summary>
    public double[] Errors { get; }

    /// <summary>
    /// Makes generalised least squares ordinary, by taking out part of each day's mean and then scaling.
    /// </summary>
    public double[] Whiten(double[] column)
    {
        var result = new double[column.Length];
        foreach (var day in sample.Days)
        {
            var (weight, sum) = (0.0, 0.0);
            for (var i = day.Start; i < day.End; i++)
            {
                (weight, sum) = (weight + Weights[i], sum + (Weights[i] * column[i]));
            }

            var shared = (1 - (1 / Math.Sqrt(1 + (dayVariance * weight)))) * sum / weight;
            for (var i = day.Start; i < day.End; i++)
            {
                result[i] = roots[i] * (column[i] - shared);
            }
        }

        return result;
    }

    /// <summary>The values whose product with a plain column is that column's score.</summary>
    public double[] Scores() =>
        [.. Whiten([.. Errors.Select((error, i) => error / roots[i])]).Select((each, i) => each * roots[i])];

    /// <summary>By moments, from the products of errors on the same day.</summary>
    private double DayVariance(double[] errors, double[] weights)
    {
        var (products, pairs) = (0.0, 0.0);
        foreach (var day in sample.Days)
        {
            var (sum, weight) = (0.0, 0.0);
            for (var i = day.Start; i < day.End; i++)
            {
                (products, pairs) = (products + (sum * weights[i] * errors[i]), pairs + (weight * weights[i]));
                (sum, weight) = (sum + (weights[i] * errors[i]), weight + weights[i]);
            }
        }

        return products > 0 ? products / pairs : 0;
    }

    /// <summary>The profile and the level, each fitted given the other.</summary>
    private double[] Means(double[] counts, double[] known, double longest)
    {
        var level = Level(counts, Profile(counts, known), longest);
        return Profile(counts, [.. known.Select((each, i) => each * level[i])]);
    }

    /// <summary>Some expected counts, scaled to the counts at each place in the season.</summary>
    private double[] Profile(double[] counts, double[] expected)
    {
        var (places, times) = (new Tally[sample.Interval.Season], new Tally[sample.DayLength]);
        for (var i = 0; i < counts.Length; i++)
        {
            places[sample.Positions[i]] += new Tally(counts[i], expected[i]);
            times[sample.Positions[i] % times.Length] += new Tally(counts[i], expected[i]);
        }

        var overall = Tally.Sum(times).Ratio(1, 1);
        double[] ratios =
        [
            .. places.Select((place, p) => place.Ratio(times[p % times.Length].Ratio(overall, 1), PlaceStrength)),
        ];
        return [.. expected.Select((each, i) => each * ratios[sample.Positions[i]])];
    }

    /// <summary>A triangular window that reaches one period to each side takes in next to none of that wave.</summary>
    private double[] Level(double[] counts, double[] expected, double longest)
    {
        var (numbers, reach, level) = (sample.DayNumbers, longest / sample.DayLength, new double[counts.Length]);
        var days = new Tally[numbers.Length];
        for (var d = 0; d < days.Length; d++)
        {
            for (var i = sample.Days[d].Start; i < sample.Days[d].End; i++)
            {
                days[d] += new Tally(counts[i], expected[i]);
            }
        }

        for (var d = 0; d < days.Length; d++)
        {
            var around = default(Tally);
            for (var e = Math.Max(0, d - (int)reach); e <= Math.Min(days.Length - 1, d + (int)reach); e++)
            {
                around += Math.Max(0, 1 - (Math.Abs(numbers[e] - numbers[d]) / reach)) * days[e];
            }

            level.AsSpan(sample.Days[d].Start..sample.Days[d].End).Fill(around.Ratio(1, 1));
        }

        return level;
    }
}
