namespace ServerlessForecast.Core.Models;

/// <summary>An entry of a <see cref="ModelRegistry"/>.</summary>
public sealed class ModelFamily
{
    /// <summary>The kernels of ACP and INMA hold this many lags, one in each lane of a vector.</summary>
    internal const int MaxOrder = 4;

    /// <summary>Creates the entry of a model that takes no order and no options.</summary>
    public ModelFamily(string name, string advice, IForecastModel model)
        : this(name, advice, (_, _) => model) { }

    internal ModelFamily(string name, string advice, Func<int[], ModelOptions, IForecastModel> create) =>
        (Name, Advice, Create) = (name, advice, create);

    /// <summary>The name, without an order.</summary>
    public string Name { get; }

    /// <summary>A line on what it is and when to use it.</summary>
    public string Advice { get; }

    /// <summary>Whether it suits only grids of a day or finer.</summary>
    public bool NeedsDays { get; init; }

    /// <summary>What it wants of other sites.</summary>
    public PartnerUse Partners { get; init; }

    /// <summary>The least value of each order that a suffix gives; empty if the model takes no suffix.</summary>
    internal int[] LeastOrders { get; init; } = [];

    /// <summary>Makes the model from the orders in its name, which may be none, and its options.</summary>
    internal Func<int[], ModelOptions, IForecastModel> Create { get; }
}
