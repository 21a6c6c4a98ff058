using ServerlessForecast.Core.FillMethods;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Singular;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A way to fill outages.</summary>
public sealed class FillMethod
{
    private readonly Func<Tally[][], IFillMethod> create;
    private readonly Donor[] donors;

    private FillMethod(string name, Func<Tally[][], IFillMethod> create, params Donor[] donors) =>
        (Name, this.create, this.donors) = (name, create, donors);

    /// <summary>A straight line across each gap: the usual fix, for comparison.</summary>
    public static FillMethod Interpolation { get; } =
        new("interpolation", _ => new LevelUncertainty(new InterpolationFill()));

    /// <summary>Its name in results.</summary>
    public string Name { get; }

    /// <summary>The weekly pattern times a level from both sides of each gap, and from other years and sites.</summary>
    /// <param name="donors">
    /// Other sites. Those that are unrelated, on another grid or out at the same times are ignored.
    /// </param>
    public static FillMethod Seasonal(params IEnumerable<Donor> donors) =>
        new("seasonal", tallies => new SeasonalFill(tallies), [.. donors]);

    /// <summary>Singular spectrum analysis, rebuilt again and again from both sides of each gap.</summary>
    /// <param name="options">Those of the model <c>ssa</c>, as for <see cref="ModelCatalog.Create"/>.</param>
    /// <exception cref="FormatException">An option is not valid.</exception>
    public static FillMethod Reconstruction(IReadOnlyDictionary<string, string>? options = null)
    {
        var settings = ModelOptions.Read(Ssa.Name, options, SsaSettings.Read);
        return new(Ssa.Name, _ => new LevelUncertainty(new SsaFill(settings)));
    }

    /// <summary>
    /// What a model fills by: <see cref="Reconstruction"/> for <c>ssa</c>, and otherwise its <see cref="Forecast"/>.
    /// </summary>
    /// <exception cref="FormatException">The name or an option is not valid.</exception>
    public static FillMethod OfModel(
        ModelRegistry models,
        string name,
        IReadOnlyDictionary<string, string>? options = null
    ) => name == Ssa.Name ? Reconstruction(options) : Forecast(name, models.Create(name, options));

    /// <summary>A model's forecast from the start of each gap, as the source study proposes.</summary>
    public static FillMethod Forecast(string name, IForecastModel model) =>
        new(name, _ => new LevelUncertainty(new ModelFill(model)));

    /// <summary>The method as it applies to one site, whatever is hidden there later.</summary>
    internal IFillMethod For(CountSeries series) => create(DonorsOf(series));

    /// <summary>The tallies of the other sites that it may use, by the steps of a series.</summary>
    internal Tally[][] DonorsOf(CountSeries series) => [.. donors.Select(donor => donor.For(series)).OfType<Tally[]>()];
}
