using ServerlessForecast.Core.Models.Baselines;
using ServerlessForecast.Core.Models.Classical;
using ServerlessForecast.Core.Models.Clusters;
using ServerlessForecast.Core.Models.Counts;
using ServerlessForecast.Core.Models.HolidayGrowth;
using ServerlessForecast.Core.Models.Intermittent;
using ServerlessForecast.Core.Models.LongLag;
using ServerlessForecast.Core.Models.Multiresolution;
using ServerlessForecast.Core.Models.Paired;
using ServerlessForecast.Core.Models.Regression;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Models.Singular;
using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Core.Models.Structural;

namespace ServerlessForecast.Core.Models;

/// <summary>Every model of this package, by name.</summary>
public static class ModelCatalog
{
    /// <summary>The models, in the order in which they are listed to users.</summary>
    public static IReadOnlyList<ModelFamily> Families { get; } =
    [
        new("mean", "All earlier counts, whatever the time. The least a model must beat.", (_, _) => new Mean()),
        new("snaive", "The last count at the same place in the season. A check, rarely the best.", (_, _) =>
            new Rescaled(new SeasonalNaive())
        ),
        new("seasonal-mean", "The earlier counts at that place in the season. Strong at steady sites.", (_, options) =>
            new SeasonalMean(options)
        ),
        new("croston", "A flat rate from sizes and gaps. For sparse counts with no pattern.", (_, options) =>
            new Rescaled(new Croston(CrostonVariant.Plain, options))
        ),
        new("sba", "Croston's method less its upward bias. For the same counts.", (_, options) =>
            new Rescaled(new Croston(CrostonVariant.Sba, options))
        ),
        new(
            "acp",
            "A mean that follows recent counts. For the next few steps. Fix the order as in acp-2-1.",
            (orders, options) => new Rescaled(new Acp(orders, options))
        )
        {
            LeastOrders = [1, 0],
        },
        new(
            "inar",
            "Survivors of recent counts plus arrivals. For stocks such as parked trailers. As in inar-2.",
            (orders, options) => new Inar(orders, options)
        )
        {
            LeastOrders = [1],
        },
        new("inma", "Arrivals that echo for a few steps. For short bursts. As in inma-1.", (orders, options) =>
            new Inma(orders, options)
        )
        {
            LeastOrders = [1],
        },
        new(
            "seasonal-nb",
            "The weekly pattern times a moving level, with holidays and covariates. Usually the best.",
            (_, _) => new Rescaled(new SeasonalNb())
        ),
        new("glm-poisson", "A regression on the calendar and covariates. For effects with standard errors.", (_, _) =>
            new Rescaled(new Glm(GlmFamily.Poisson))
        ),
        new("glm-nb", "The same regression, for counts that vary more than a Poisson's.", (_, _) =>
            new Rescaled(new Glm(GlmFamily.NegativeBinomial))
        ),
        new("glm-zip", "The same regression, for sites that are sometimes shut or empty without warning.", (_, _) =>
            new Glm(GlmFamily.ZeroInflated)
        ),
        new("binar", "Seasonal means, moved by the last counts here and at a partner. For pairs.", (_, options) =>
            new Rescaled(new Binar(options))
        )
        {
            Partners = PartnerUse.Pairing,
        },
        new("sbj", "Croston's method with a slightly stronger correction than sba's.", (_, options) =>
            new Rescaled(new Croston(CrostonVariant.Sbj, options))
        ),
        new("tsb", "A flat rate that falls during a run of zeros. For demand that may die out.", (_, options) =>
            new Tsb(options)
        ),
        new("adida", "Smoothed totals of blocks as long as the mean gap. For sparse counts that drift.", (_, options) =>
            new Adida(options)
        ),
        new("imapa", "The mean of rates from several block lengths. When no one length is clear.", (_, options) =>
            new Imapa(options)
        ),
        new("ses", "A level that follows recent counts. For series with no season or trend.", (_, options) =>
            new ClassicalModel(ExponentialSmoothing.Simple(options))
        ),
        new("holt", "A level and a slope. For steady growth with no season.", (_, options) =>
            new ClassicalModel(ExponentialSmoothing.Holt(options))
        ),
        new("holt-winters", "A level, a slope and one season. For busy sites with a regular cycle.", (_, options) =>
            new ClassicalModel(ExponentialSmoothing.HoltWinters(options))
        ),
        new("ets", "Chooses the form of exponential smoothing. For monthly and quarterly totals.", (_, options) =>
            new ClassicalModel(ExponentialSmoothing.Automatic(options))
        ),
        new("arima", "Chooses a seasonal ARIMA. For large counts whose surprises linger.", (_, options) =>
            new ClassicalModel(new Arima(options, isSeasonal: true))
        ),
        new("stl-ets", "Several seasons by STL, and the rest by ets. For busy hourly or daily series.", (_, options) =>
            new ClassicalModel(new SeasonalAdjustment(options, ExponentialSmoothing.Adjusted(options)))
        ),
        new("stl-arima", "Several seasons by STL, and the rest by arima. For the same series.", (_, options) =>
            new ClassicalModel(new SeasonalAdjustment(options, new Arima(options, isSeasonal: false)))
        ),
        new("structural", "A level, a drift and a smooth season. For weeks, months and short histories.", (_, _) =>
            new Rescaled(new StructuralModel())
        ),
        new("holiday-cg", "Trend, year, week and an effect for each holiday. For months ahead.", (_, options) =>
            new HolidayGrowthModel(holidaysGrow: false, options)
        )
        {
            NeedsDays = true,
        },
        new("holiday-eg", "The same, with holidays that grow at their own rates. For years of history.", (_, options) =>
            new HolidayGrowthModel(holidaysGrow: true, options)
        )
        {
            NeedsDays = true,
        },
        new("mrf", "A regression on a wavelet decomposition. For cycles of unknown or changing length.", (_, options) =>
            new Mrf(Learner.Regression, options)
        ),
        new("mrf-nn", "A neural network on the same inputs. For long histories with sharp peaks.", (_, options) =>
            new Mrf(Learner.Perceptron, options)
        ),
        new("mrf-elm", "Random-feature networks for each wavelet level. For the next few steps.", (_, options) =>
            new Mrf(Learner.PartMachines, options)
        ),
        new("mrf-nnetar", "Autoregressive networks for each wavelet level. For long, smooth histories.", (_, options) =>
            new Mrf(Learner.PartPerceptrons, options)
        ),
        new("inma-long", "Arrivals that echo, and return on later days. For what inma-1 leaves out.", (_, options) =>
            new Rescaled(new LongLagInma(options))
        ),
        new(SpectralModel.Name, "seasonal-nb times cycles that no calendar has. For tidal ramps.", (_, options) =>
            new Rescaled(new SpectralModel(options))
        ),
        new(Ssa.Name, "Continues the strongest waves and trend. For smooth cycles of any length.", (_, options) =>
            new Ssa(SsaSettings.Read(options))
        ),
        new("clusters", "What similar sites do, scaled to this one. For a site with a few days of counts.", (_, _) =>
            new Rescaled(new ClusterModel())
        )
        {
            Partners = PartnerUse.Pooling,
            NeedsDays = true,
        },
    ];

    /// <summary>The same models as a registry, which others can be added to.</summary>
    public static ModelRegistry Registry { get; } = new(Families);

    /// <inheritdoc cref="ModelRegistry.Create"/>
    public static IForecastModel Create(string name, IReadOnlyDictionary<string, string>? options = null) =>
        Registry.Create(name, options);

    /// <inheritdoc cref="ModelRegistry.FamilyOf"/>
    public static ModelFamily FamilyOf(string name) => Registry.FamilyOf(name);
}
