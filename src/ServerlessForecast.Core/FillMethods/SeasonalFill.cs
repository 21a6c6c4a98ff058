using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Fills a gap from both its sides and from other sites. A count's mean is an <see cref="Expectation"/> times a
/// <see cref="DailyLevel"/> times the persistent part of the <see cref="StepNoise"/>, and a draw takes each in turn.
/// </summary>
/// <remarks>
/// The constants of the level and of events were chosen on the sets in docs/benchmarks.md, "Yearly totals". No data are
/// on record for the others, here and in its helpers: take them as judgements.
/// </remarks>
/// <param name="donors">The tallies of other sites that may help, on the series' grid.</param>
internal sealed class SeasonalFill(IReadOnlyList<Tally[]> donors) : IFillMethod
{
    /// <summary>
    /// Weather comes in spells, and its analogues are a small sample of it. So days of unknown weather also share a
    /// factor, with this part of their variance. It suits an autocorrelation of 0.4 and an outage of a week or two.
    /// </summary>
    private const double SharedWeather = 0.1;

    // The first guess at a day's level: its own ratio, shrunk by so many events towards that of the days around.
    private const double RoughHalfLifeDays = 4;
    private const double RoughStrength = 10;

    /// <summary>With this many events in all, the variance may be as low as half a Poisson's.</summary>
    private const double UnderdispersionEvents = 100;

    /// <summary>The donors' residuals, which are the same whatever is hidden at this site.</summary>
    private ResidualScales[]? donorResiduals;

    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(series);
        var decomposition = new SeasonalDecomposition(series);

        // A long run of zeros is a dead counter or a closure. Either way it says nothing of the days outside it.
        Stretch[] dead = [.. DeadRun.In(decomposition).Select(run => run.Stretch)];
        var live = series.Without(dead);
        var fills = Fill(
            dead.Length > 0 && UnsuitableHistoryException.WhyNoDynamics(live) is null
                ? new SeasonalDecomposition(live)
                : decomposition,
            gaps,
            draws,
            random
        );
        return new ZeroRuns(decomposition, dead).Apply(fills, random);
    }

    /// <param name="decomposition">Of the counts to learn from.</param>
    private IEnumerable<StepFill> Fill(
        SeasonalDecomposition decomposition,
        IReadOnlyList<Stretch> gaps,
        int draws,
        Random random
    )
    {
        var series = decomposition.Series;
        var days = decomposition.Days;
        donorResiduals ??= [.. donors.Select(donor => ResidualScales.Of(donor, days))];
        var (expected, unexplained, model) = Expectation.Of(decomposition, donorResiduals);
        Tally[] tallies = [.. days.Select(day => decomposition.Sum(day, t => expected[t]))];
        double[] Means(Func<int, double> level)
        {
            var means = new double[expected.Length];
            foreach (var (d, day) in days.Index())
            {
                Lanes.AddScaled(expected.AsSpan(day.Start, day.Length), level(d), means.AsSpan(day.Start));
            }

            return means;
        }

        // The noise within days is judged against rough daily levels, and then says how far each day can be trusted.
        var rough = Smoothing.Ratios(tallies, RoughHalfLifeDays, null, 1);
        var roughMeans = Means(d => tallies[d].Ratio(rough[d], RoughStrength));
        var noise = StepNoise.Of(decomposition, roughMeans);
        var scales = noise.DayScales(decomposition, roughMeans);
        var weather = Array.ConvertAll(days, day => decomposition.Effects.VarianceOfSum(day, expected));
        DayEvidence[] evidence =
        [
            .. days.Select(
                (day, d) =>
                    new DayEvidence(
                        tallies[d],
                        noise
                            .Scaled(scales[d])
                            .OverdispersionOfSum(day.Steps().Select(t => series[t] is null ? 0 : expected[t])),
                        unexplained[day.Start] + weather[d].Unknown + weather[d].Error
                    )
            ),
        ];

        // It takes many events to show that counts are underdispersed, and so deserve more weight.
        var linear = Math.Max(noise.Transient.Linear, 1 / (1 + (series.Summary.Total / UnderdispersionEvents)));
        var level = new DailyLevel(evidence, linear, rough, model);
        var means = Means(d => level.Levels[d] * level.Factor(d).Mean);
        return Draw(
            gaps,
            decomposition,
            level,
            [.. scales.Select(noise.Scaled)],
            WithEdges(decomposition, noise, means),
            Array.ConvertAll(weather, day => Math.Sqrt(SharedWeather * day.Unknown)),
            draws,
            random
        );
    }

    /// <summary>Carries a busy or quiet spell a few hours into a gap.</summary>
    private static double[] WithEdges(SeasonalDecomposition decomposition, StepNoise noise, double[] means)
    {
        if (noise.Persistent == 0)
        {
            return means;
        }

        Tally[] tallies =
        [
            .. decomposition.Counts.Select(
                (count, t) =>
                    double.IsNaN(count) ? default : noise.Transient.QuasiWeight(means[t]) * new Tally(count, means[t])
            ),
        ];
        var spells = Smoothing.Ratios(
            tallies,
            Math.Log(0.5) / Math.Log(noise.Autocorrelation),
            null,
            1 / noise.Persistent
        );
        return [.. means.Zip(spells, (mean, spell) => mean * spell)];
    }

    /// <param name="weather">For each day, the deviation of the log factor that days of unknown weather share.</param>
    private static IEnumerable<StepFill> Draw(
        IReadOnlyList<Stretch> gaps,
        SeasonalDecomposition decomposition,
        DailyLevel level,
        StepNoise[] noises,
        double[] means,
        double[] weather,
        int draws,
        Random random
    )
    {
        double[] Factors(double variance) =>
            [.. Enumerable.Range(0, draws).Select(_ => Deviates.Gamma(random, variance))];

        // The profile is uncertain too, most of all at a time that was seldom or never observed.
        var seen = decomposition
            .Tallies(decomposition.Shape)
            .Index()
            .GroupBy(each => decomposition.Slots[each.Index].Time)
            .ToDictionary(time => time.Key, time => Factors(1 / (1 + time.Sum(each => each.Item.Counted))));
        var levels = level.Draws(draws, random);
        var shared = weather.Max() > 0 ? Normal.Samples(random, 0, 1).Take(draws).ToArray() : new double[draws];
        var (spells, previous) = (new double[draws], int.MinValue / 2);
        var (d, factors, uplift) = (0, (double[]?)null, 1.0);
        foreach (var step in gaps.SelectMany(gap => gap.Steps()))
        {
            while (decomposition.Days[d].End <= step)
            {
                (d, factors) = (d + 1, null);
            }

            if (factors is null)
            {
                var events = decomposition.Events.Possible(d, decomposition.Level[step]);
                factors =
                [
                    .. Factors(level.Factor(d).Variance)
                        .Select(
                            (factor, i) =>
                                factor
                                * levels[i][d]
                                * Events.Draw(events, random)
                                * Math.Exp(weather[d] * (shared[i] - (weather[d] / 2)))
                        ),
                ];
                uplift = Events.Mean(events);
            }

            var profile = seen[decomposition.Slots[step].Time];
            var counts = noises[d].Draw(random, means[step], factors, profile, spells, step - previous);
            previous = step;
            yield return new StepFill(step, uplift * means[step], counts);
        }
    }
}
