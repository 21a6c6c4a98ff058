namespace ServerlessForecast.Core.Models;

/// <summary>Some models, by name. Immutable.</summary>
public sealed class ModelRegistry
{
    /// <summary>The name of the mixture of models, which no model may take.</summary>
    internal const string Auto = "auto";

    internal ModelRegistry(IReadOnlyList<ModelFamily> families) => Families = families;

    /// <summary>The models, in the order in which they are listed to users.</summary>
    public IReadOnlyList<ModelFamily> Families { get; }

    private IEnumerable<string> Names => Families.Select(family => family.Name).Append(Auto);

    /// <summary>These models and some more.</summary>
    /// <exception cref="ArgumentException">A name is taken.</exception>
    public ModelRegistry With(params IEnumerable<ModelFamily> others)
    {
        var larger = new ModelRegistry([.. Families, .. others]);
        return larger.Names.CountBy(name => name).FirstOrDefault(each => each.Value > 1) is { Key: { } taken }
            ? throw new ArgumentException($"There is a model '{taken}' already.", nameof(others))
            : larger;
    }

    /// <summary>Makes the model with a name such as <c>seasonal-mean</c>, <c>acp</c> or <c>acp-2-1</c>.</summary>
    /// <param name="name">A family's name, with its orders as a suffix if they are to be fixed.</param>
    /// <param name="options">The model's options, with numbers in the invariant culture.</param>
    /// <exception cref="FormatException">The name or an option is not valid. The message says what is.</exception>
    public IForecastModel Create(string name, IReadOnlyDictionary<string, string>? options = null)
    {
        var family = FamilyOf(name);
        return ModelOptions.Read(name, options, reader => family.Create(Orders(name, family), reader));
    }

    /// <summary>The family that a model's name belongs to.</summary>
    /// <exception cref="FormatException">There is none.</exception>
    public ModelFamily FamilyOf(string name) =>
        Families.FirstOrDefault(family => family.Name == name)
        ?? Families.FirstOrDefault(family =>
            family.LeastOrders.Length > 0 && name.StartsWith(family.Name + "-", StringComparison.Ordinal)
        )
        ?? throw new FormatException(
            name == Auto
                ? $"The model {name} mixes others, and has no fit of its own. Use ModelChoice."
                : $"There is no model '{name}'.{Suggestion.For(name, Names)} The models are {string.Join(", ", Names)}."
        );

    private static int[] Orders(string name, ModelFamily family)
    {
        int[] orders =
        [
            .. name[family.Name.Length..].Split('-').Skip(1).Select(part => part is [var digit] ? digit - '0' : -1),
        ];
        var isValid =
            orders.Length == 0
            || (
                orders.Length == family.LeastOrders.Length
                && orders
                    .Zip(family.LeastOrders)
                    .All(pair => pair.First >= pair.Second && pair.First <= ModelFamily.MaxOrder)
            );
        return isValid
            ? orders
            : throw new FormatException(
                $"The order in '{name}' is not valid. It runs from {family.Name}-{string.Join('-', family.LeastOrders)} "
                    + $"to {family.Name}-{string.Join('-', family.LeastOrders.Select(_ => ModelFamily.MaxOrder))}."
            );
    }
}
