using System.Runtime.InteropServices;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>
/// Adds up sites' forecasts, one site at a time and in memory that does not grow with them. How far they err together
/// is learnt from the errors of their past sums, apart for steps, days and whole forecasts. Not safe for use from
/// several threads.
/// </summary>
public sealed class GroupForecast
{
    /// <summary>Fewer than for days, since a long forecast has thousands of steps.</summary>
    private const int PointsOfStep = 400;

    private readonly (ForecastPeriod Period, Stretch Steps)[] periods;
    private readonly DependentSum[] sums;
    private readonly BlockError[] loadings;

    /// <summary>By kind of period, then by fold and by step or day.</summary>
    private readonly Dictionary<(int Fold, int Time), BlockError>[] past =
    [
        [],
        [],
        [],
    ];

    private double independence = 1;

    /// <summary>Starts an empty sum.</summary>
    /// <param name="window">Such as <see cref="ForecastWindow.Common"/> gives.</param>
    public GroupForecast(ForecastWindow window)
    {
        Window = window;
        periods =
        [
            .. Enumerable.Range(0, window.Length).Select(t => (ForecastPeriod.Step, new Stretch(t, t + 1))),
            .. window.Periods(),
        ];
        sums = Array.ConvertAll(periods, each => new DependentSum(each.Steps.Length == 1 ? PointsOfStep : Paths.Count));
        loadings = new BlockError[periods.Length];
    }

    /// <summary>The time that it covers.</summary>
    public ForecastWindow Window { get; }

    /// <summary>How many sites are in the sum.</summary>
    public int Sites { get; private set; }

    /// <summary>Adds a site, if its forecast covers the window.</summary>
    /// <returns>Whether it does.</returns>
    public bool TryAdd(JointForecast site)
    {
        if (site.Window.StepsOf(Window) is not { Start: var offset })
        {
            return false;
        }

        var totals =
            site.Window == Window
                ? site.Totals
                : site.TotalsOf([
                    .. periods[Window.Length..]
                        .Select(each => (each.Period, new Stretch(each.Steps.Start + offset, each.Steps.End + offset))),
                ]);
        var parts = site.Steps.Skip(offset).Take(Window.Length).Concat(totals.Select(total => total.Distribution));
        var random = Seeds.For(site.Seed, $"part {Sites}");
        foreach (var (i, part) in parts.Index())
        {
            sums[i].Add(part, random);
            loadings[i] += BlockError.OfPart(0, 0, Equicorrelation.Loading(part.Variance, part.Mean / site.Unit));
        }

        AddPast(site, ForecastPeriod.Step, site.Past.Steps, offset, error => error.Step - offset);
        AddPast(site, ForecastPeriod.Day, site.Past.Days, offset, error => error.Day);
        AddPast(site, ForecastPeriod.Horizon, site.Past.Folds, offset, _ => 0);
        independence = Math.Min(independence, site.Past.Independence);
        Sites++;
        return true;
    }

    /// <summary>Each step, then each local day if steps are no longer than that, and then the whole window.</summary>
    public IReadOnlyList<ForecastTotal> Totals()
    {
        var correlations = Array.ConvertAll(past, blocks =>
            Equicorrelation.Fit(blocks.Values, Equicorrelation.BetweenSites, independence)
        );

        // A day of one step is that step, and must not differ from it by chance.
        int SumOf(int i) => periods[i].Steps.Length == 1 ? periods[i].Steps.Start : i;
        return
        [
            .. periods.Select(
                (each, i) =>
                    new ForecastTotal(
                        each.Period,
                        each.Steps,
                        sums[SumOf(i)].Distribution(correlations[(int)periods[SumOf(i)].Period] * loadings[i].Pairs)
                    )
            ),
        ];
    }

    /// <summary>
    /// Sites that end a few steps apart have folds that lie as far apart, and those are taken as one.
    /// </summary>
    private void AddPast(
        JointForecast site,
        ForecastPeriod period,
        SumError[] errors,
        int offset,
        Func<StepError, int> time
    )
    {
        foreach (var (first, mean, (error, variance, _, _)) in errors)
        {
            var fold = (int)
                Math.Round((double)(first.Origin - offset) / site.Past.Spacing, MidpointRounding.AwayFromZero);
            CollectionsMarshal.GetValueRefOrAddDefault(past[(int)period], (fold, time(first)), out _) +=
                BlockError.OfPart(error, variance, Equicorrelation.Loading(variance, mean / site.Unit));
        }
    }
}
