using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// Fits each form of exponential smoothing that is allowed, and keeps the one with the lowest AICc (Hyndman, Koehler,
/// Ord and Snyder 2008). Simple smoothing, Holt's method and Holt–Winters each allow only their own forms.
/// </summary>
internal sealed record ExponentialSmoothing : IClassicalMethod
{
    private ExponentialSmoothing(ModelOptions options, TrendForm trend, SeasonForm season, ErrorForm error)
    {
        (Trends, Seasons, Errors) = (trend, season, error);
        Period = season == SeasonForm.None ? null : options.Whole("period", 2, 100_000);
        Given = new FixedWeights(
            options.Number("alpha", 0, 1),
            trend == TrendForm.None ? null : options.Number("beta", 0, 1),
            season == SeasonForm.None ? null : options.Number("gamma", 0, 1),
            trend is TrendForm.Auto or TrendForm.Damped ? options.Number("phi", 0, 1) : null,
            options.Choice("start", InitialState.Estimated) == InitialState.Simple
        );
    }

    private TrendForm Trends { get; }

    private SeasonForm Seasons { get; }

    private ErrorForm Errors { get; }

    private int? Period { get; }

    private FixedWeights Given { get; }

    /// <summary>Whether a season that is left to choice may not be absent.</summary>
    private bool NeedsSeason { get; init; }

    public static ExponentialSmoothing Simple(ModelOptions options) =>
        new(options, TrendForm.None, SeasonForm.None, ErrorForm.Additive);

    public static ExponentialSmoothing Holt(ModelOptions options) =>
        new(options, options.Choice("trend", TrendForm.Additive), SeasonForm.None, ErrorForm.Additive);

    public static ExponentialSmoothing HoltWinters(ModelOptions options) =>
        new(
            options,
            options.Choice("trend", TrendForm.Additive),
            options.Choice("season", SeasonForm.Auto),
            ErrorForm.Additive
        )
        {
            NeedsSeason = true,
        };

    public static ExponentialSmoothing Automatic(ModelOptions options) =>
        new(
            options,
            options.Choice("trend", TrendForm.Auto),
            options.Choice("season", SeasonForm.Auto),
            options.Choice("error", ErrorForm.Auto)
        );

    /// <summary>For a series whose seasons were taken out.</summary>
    public static ExponentialSmoothing Adjusted(ModelOptions options) =>
        new(options, options.Choice("trend", TrendForm.Auto), SeasonForm.None, options.Choice("error", ErrorForm.Auto));

    public IClassicalEstimate Estimate(Observations data)
    {
        List<(SmoothingSearch Search, SmoothingEstimate Estimate)> fits = [];
        foreach (var level in FormsWithoutTrend(data))
        {
            SmoothingEstimate? simpler = null;
            foreach (
                var trend in Trends == TrendForm.Auto
                    ? [TrendForm.None, TrendForm.Additive, TrendForm.Damped]
                    : new[] { Trends }
            )
            {
                var form = level with { HasTrend = trend != TrendForm.None, IsDamped = trend == TrendForm.Damped };
                var search = new SmoothingSearch(form, Given, data);
                fits.Add((search, search.Run(simpler)));
                simpler ??= fits[^1].Estimate;
            }
        }

        var best = fits.MinBy(each => each.Estimate.Aicc);
        return double.IsFinite(best.Estimate.Aicc)
            ? best.Search.Refine(best.Estimate)
            : throw new UnsuitableHistoryException("no form of the smoothing could be estimated");
    }

    private List<SmoothingForm> FormsWithoutTrend(Observations data)
    {
        var isPositive = Array.TrueForAll(data.Values, value => value > 0);
        if (!isPositive && (Seasons == SeasonForm.Multiplicative || Errors == ErrorForm.Multiplicative))
        {
            throw new UnsuitableHistoryException("a multiplicative form needs every count above zero");
        }

        int[] periods =
        [
            .. Seasons == SeasonForm.None || (Seasons == SeasonForm.Auto && !NeedsSeason) ? [1] : Array.Empty<int>(),
            .. Seasons == SeasonForm.None ? [] : data.PeriodsSeen(cycles: 2, Period),
        ];
        if (periods.Length == 0)
        {
            throw new UnsuitableHistoryException("fewer than 2 seasons were observed");
        }

        bool[] Choices(bool isAuto, bool isMultiplicative) => isAuto && isPositive ? [false, true] : [isMultiplicative];
        return
        [
            .. from period in periods
            from multiplies in period == 1
                ? [false]
                : Choices(Seasons == SeasonForm.Auto, Seasons == SeasonForm.Multiplicative)
            from relative in Choices(Errors == ErrorForm.Auto, Errors == ErrorForm.Multiplicative)
            where relative || !multiplies || Errors == ErrorForm.Additive
            select new SmoothingForm(relative, HasTrend: false, IsDamped: false, period, multiplies),
        ];
    }
}
