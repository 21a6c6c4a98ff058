using MathNet.Numerics.Statistics;
using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>
/// A site's forecast with the dependence between its steps, which its past errors show. Steps share their weather, so
/// a day's variance is far more than the sum of its hours'. Immutable.
/// </summary>
public sealed class JointForecast
{
    /// <summary>A forecast's variance strays about this far above the usual with nothing amiss.</summary>
    private const double UsualExcess = 1.25;

    /// <summary>Of the variance that unknown weather adds to a day, the share that other days have too.</summary>
    private const double PersistentWeather = 0.3;

    /// <summary>Even steps that look Poisson share some weather, so their prior correlation is never zero.</summary>
    private const double LeastOverdispersion = 0.1;

    private readonly Traits traits;
    private readonly StepError[] errors;

    private JointForecast(
        ForecastWindow window,
        string seed,
        CountDistribution[] steps,
        StepError[] errors,
        Traits traits
    ) => (Window, Seed, Steps, this.errors, this.traits) = (window, seed, steps, errors, traits);

    /// <summary>The time that it covers.</summary>
    public ForecastWindow Window { get; }

    /// <summary>Each local day, if steps are no longer than that, and then the whole forecast.</summary>
    public IReadOnlyList<ForecastTotal> Totals
    {
        get => field ??= TotalsOf(Window.Periods());
        private init;
    }

    internal string Seed { get; }

    internal IReadOnlyList<CountDistribution> Steps { get; }

    /// <inheritdoc cref="CountSeries.Unit"/>
    internal double Unit => traits.Unit;

    /// <summary>Their steps are those of the window, and so negative.</summary>
    internal NestedErrors Past => field ??= new NestedErrors(Window.Grid, errors, Window.Length, traits.Overdispersion);

    /// <summary>Learns the dependence from the same model's backtests.</summary>
    /// <param name="series">The counts that were forecast from.</param>
    /// <param name="future">The forecast.</param>
    /// <param name="backtests">
    /// Earlier folds. Only what was counted before the forecast is used. With few or none, a cautious prior stands in.
    /// </param>
    /// <param name="seed">Any text, such as the site's name. Equal seeds and forecasts give equal results.</param>
    /// <exception cref="ArgumentException">The forecast has no step, or its cutoff lies beyond the series.</exception>
    public static JointForecast Of(CountSeries series, Fold future, IEnumerable<Fold> backtests, string seed = "")
    {
        var origin = future.TrainingLength;
        if (future.Forecasts.Count == 0 || origin > series.Length)
        {
            throw new ArgumentException("Give a forecast of at least one step, from this series.", nameof(future));
        }

        var history = origin == series.Length ? series : series.Take(origin);
        return OfErrors(history, future, BacktestErrors.Of(history, backtests), seed);
    }

    /// <summary>As <see cref="Of"/>, where the backtests' errors were kept and the folds were not.</summary>
    /// <param name="history">Ends at the forecast's cutoff.</param>
    /// <exception cref="ArgumentOutOfRangeException">It does not.</exception>
    public static JointForecast OfErrors(CountSeries history, Fold future, BacktestErrors past, string seed)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(history.Length, future.TrainingLength);
        var origin = history.Length;
        var errors = Array.ConvertAll(past.Steps, error =>
            error with
            {
                Origin = error.Origin - origin,
                Step = error.Step - origin,
            }
        );

        return new JointForecast(
            new ForecastWindow(history.Grid.StartingAt(origin), future.Forecasts.Count),
            seed,
            [.. future.Forecasts],
            errors,
            TraitsOf(history, future, errors)
        );
    }

    /// <summary>Reads what <see cref="ToBytes"/> of the same release wrote.</summary>
    public static JointForecast FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var grid = TimeGrid.From(
            Instant.FromUnixTimeTicks(reader.ReadInt64()),
            GridInterval.Parse(reader.ReadString()),
            ZoneOf(reader.ReadString())
        );
        var (seed, steps) = (reader.ReadString(), DistributionCodec.Read(reader));
        var window = new ForecastWindow(grid, steps.Length);
        return new JointForecast(window, seed, steps, reader.ReadArray<StepError>(), reader.ReadArray<Traits>()[0])
        {
            Totals =
            [
                .. window
                    .Periods()
                    .Zip(DistributionCodec.Read(reader), (each, total) =>
                        new ForecastTotal(each.Period, each.Steps, total)
                    ),
            ],
        };
    }

    /// <summary>A form in which to hand it to another process. It is not for keeping between releases.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Window.Grid.InstantAt(0).ToUnixTimeTicks());
        writer.Write(Window.Grid.Interval.ToString());
        writer.Write(Window.Grid.Zone.Id);
        writer.Write(Seed);
        DistributionCodec.Write(writer, Steps);
        writer.WriteArray<StepError>(errors);
        writer.WriteArray([traits]);
        DistributionCodec.Write(writer, [.. Totals.Select(total => total.Distribution)]);
        return bytes.ToArray();
    }

    /// <summary>The total of any of its steps, such as a weekend.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are none, or some lie outside the window.</exception>
    public CountDistribution Total(Stretch steps) =>
        steps is { Start: >= 0, Length: > 0 } && steps.End <= Window.Length
            ? TotalsOf([(ForecastPeriod.Horizon, steps)])[0].Distribution
            : throw new ArgumentOutOfRangeException(nameof(steps), $"Give steps from 0 up to {Window.Length}.");

    internal ForecastTotal[] TotalsOf((ForecastPeriod Period, Stretch Steps)[] periods)
    {
        var sums = Array.ConvertAll(periods, _ => new double[Paths.Count]);
        var firstDay = StepError.DayOf(Window.Grid, 0);
        int[] days = [.. Enumerable.Range(0, Window.Length).Select(t => StepError.DayOf(Window.Grid, t) - firstDay)];
        (int, double)[] correlations =
        [
            .. from scale in Past.Correlations
            let unusual = traits.Unusual * (scale.Days == 1 ? 1 : traits.Persistent)
            select (scale.Days, unusual + ((1 - traits.Unusual) * scale.Correlation)),
        ];
        foreach (var (t, counts) in Paths.Draw(Steps, days, correlations, Seeds.For(Seed, "paths")).Index())
        {
            foreach (var ((_, steps), sum) in periods.Zip(sums))
            {
                if (t >= steps.Start && t < steps.End)
                {
                    Lanes.AddScaled(counts, 1, sum);
                }
            }
        }

        CountDistribution Distribution(Stretch steps, double[] sum) =>
            steps.Length == 1
                ? Steps[steps.Start]
                : CountDistribution.Empirical(
                    Array.ConvertAll(sum, total => Math.Round(total, 9)),
                    steps.Steps().Sum(t => Steps[t].Mean)
                );
        return
        [
            .. periods.Zip(sums, (each, sum) =>
                new ForecastTotal(each.Period, each.Steps, Distribution(each.Steps, sum))
            ),
        ];
    }

    private static DateTimeZone ZoneOf(string id) =>
        id == DateTimeZone.Utc.Id ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[id];

    private static Traits TraitsOf(CountSeries history, Fold future, StepError[] errors)
    {
        var (unit, steps) = (history.Unit, future.Forecasts);
        var (poisson, squares, variance) = (
            unit * steps.Sum(step => step.Mean),
            steps.Sum(step => step.Mean * step.Mean),
            steps.Sum(step => step.Variance)
        );
        var quadratic = errors
            .Where(error => error.Mean > 0)
            .GroupBy(
                error => error.Origin,
                (_, fold) =>
                    fold.Sum(each => each.Variance - (unit * each.Mean))
                    / fold.Sum(each => (double)each.Mean * each.Mean)
            )
            .Median();
        var usual = UsualExcess * (poisson + (Math.Max(0, quadratic) * squares));
        var lacksWeather =
            future.UsesCovariates && history.Covariates.Any(each => each[history.Length + steps.Count - 1] is null);
        return new Traits(
            unit,
            variance > 0 ? Math.Max(LeastOverdispersion, 1 - (poisson / variance)) : 0,
            variance > usual ? 1 - (usual / variance) : 0,
            lacksWeather && UnsettledLevel.Of(history) is null ? PersistentWeather : 1
        );
    }

    /// <param name="Overdispersion">The share of the forecast's variance that lies beyond Poisson's.</param>
    /// <param name="Unusual">
    /// The share that the folds did not have, such as the doubt whether a closure will end. Their errors say nothing
    /// of it, so a day's steps are taken to share it all.
    /// </param>
    /// <param name="Persistent">The share of that which the days have in common.</param>
    private readonly record struct Traits(double Unit, double Overdispersion, double Unusual, double Persistent);
}
