using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A way to fill outages.</summary>
public sealed class FillMethod
{
    private FillMethod(string name, Func<CountSeries, IFillMethod> create) => (Name, For) = (name, create);

    /// <summary>A straight line across each gap: the usual fix, for comparison.</summary>
    public static FillMethod Interpolation { get; } =
        new("interpolation", _ => new LevelUncertainty(new InterpolationFill()));

    /// <summary>Its name in results.</summary>
    public string Name { get; }

    /// <summary>The method as it applies to one site, whatever is hidden there later.</summary>
    internal Func<CountSeries, IFillMethod> For { get; }

    /// <summary>The weekly pattern times a level from both sides of each gap, and from other years and sites.</summary>
    /// <param name="donors">
    /// Other sites. Those that are unrelated, on another grid or out at the same times are ignored.
    /// </param>
    public static FillMethod Seasonal(params IEnumerable<Donor> donors)
    {
        Donor[] all = [.. donors];
        return new("seasonal", series => new SeasonalFill([
            .. all.Select(donor => donor.For(series)).OfType<Tally[]>(),
        ]));
    }

    /// <summary>A model's forecast from the start of each gap, as the source study proposes.</summary>
    public static FillMethod Forecast(string name, IForecastModel model) =>
        new(name, _ => new LevelUncertainty(new ModelFill(model)));
}
