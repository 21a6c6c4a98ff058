using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests;

/// <summary>
/// A ramp with busier weekends and a random factor for each day, times a planted factor for each date.
/// </summary>
/// <param name="Cutoff">The first date to forecast.</param>
/// <param name="Days">Of history before it.</param>
internal sealed record SimulatedSite(LocalDate Cutoff, int Days, Func<LocalDate, double> Factor)
{
    private const int Seeds = 5;

    public GridInterval Interval { get; init; } = GridInterval.Day;

    public IReadOnlyList<Holiday> Holidays { get; init; } = [];

    private TimeGrid Grid => new(Cutoff.PlusDays(-Days).AtMidnight(), Interval);

    private int Length => Days * (Interval.Season / 7);

    public CountSeries History(int seed)
    {
        var (random, grid) = (new Random(seed), Grid);
        var weather = LogNormal.Samples(random, -0.02, 0.2).Take(Days).ToArray();
        var counts = Enumerable
            .Range(0, Length)
            .Select(t => (double?)Simulated.Draw(random, Mean(grid.LocalAt(t)) * weather[t * Days / Length]));
        return new CountSeries(grid, counts).With(Holidays, []);
    }

    /// <summary>The grid's usual horizon, from a model or from <c>auto</c>.</summary>
    public IReadOnlyList<CountDistribution> Forecast(string model, int seed)
    {
        var scheme = Scheme.For(Interval) with { Folds = 3 };
        return model == ModelChoice.Name
            ? new ModelChoice().Forecast(History(seed), scheme).Fold.Forecasts
            : GuardedFit.Of(TreeModels.Registry.Create(model), History(seed)).Forecast(scheme.Horizons[^1]).Forecasts;
    }

    /// <summary>The forecast's sum over the planted mean's, on some dates or all, averaged over a few seeds.</summary>
    public double Ratio(string model, Func<LocalDate, bool>? within = null) => Ratios(model)(within ?? (_ => true));

    /// <summary>Gives <see cref="Ratio"/> for any dates, from one set of fits.</summary>
    public Func<Func<LocalDate, bool>, double> Ratios(string model)
    {
        var forecasts = Enumerable.Range(1, Seeds).Select(seed => Forecast(model, seed)).ToList();
        return within =>
            forecasts.Average(each =>
            {
                var steps = each.Select((forecast, i) => (forecast.Mean, Time: Grid.LocalAt(Length + i)))
                    .Where(step => within(step.Time.Date))
                    .ToList();
                return steps.Sum(step => step.Mean) / steps.Sum(step => Mean(step.Time));
            });
    }

    private double Mean(LocalDateTime time) =>
        Factor(time.Date)
        * (Interval.IsSubDaily ? 5 * Simulated.RampMean(time.Hour) : 90)
        * (time.DayOfWeek >= IsoDayOfWeek.Saturday ? 1.6 : 1);
}
