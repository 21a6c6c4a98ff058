using Mono.Cecil;
using ServerlessForecast.Core.Models;

namespace ServerlessForecast.Functions.Tests;

/// <summary>References between namespaces point one way. This project sees every assembly of the product.</summary>
public class ArchitectureTests
{
    /// <summary>
    /// The list of all models. It was released in the namespace of the interface that they implement, and cannot move.
    /// </summary>
    private static readonly string Catalog = typeof(ModelCatalog).FullName!;

    [Theory]
    [InlineData("ServerlessForecast.Core")]
    [InlineData("ServerlessForecast.Pipeline")]
    [InlineData("ServerlessForecast.Functions")]
    [InlineData("sforecast")]
    public void NoNamespaces_UseEachOther_NorDoTheTopFolders(string assembly)
    {
        var references = ReferencesIn(assembly);

        Assert.NotEmpty(references);
        Assert.Empty(InCycles(references, type => type.Namespace));
        Assert.Empty(InCycles(references, type => string.Join('.', type.Namespace.Split('.').Take(3))));
    }

    [Fact]
    public void TheSteps_KnowNothingOfTheReport_NorItOfThem()
    {
        string[] steps = ["Planning", "Forecasting", "Filling", "Summing"];
        static string? Folder(TypeReference type) => type.Namespace.Split('.').ElementAtOrDefault(2);
        bool Joins(TypeReference step, TypeReference report) =>
            steps.Contains(Folder(step)) && Folder(report) == "Report";

        Assert.DoesNotContain(ReferencesIn("ServerlessForecast.Pipeline"), each =>
            Joins(each.From, each.To) || Joins(each.To, each.From)
        );
    }

    [Fact]
    public void ACycle_IsFound()
    {
        static TypeReference In(string space) => new(space, "T", null, null);

        Assert.Equal(
            ["a.T uses b.T", "b.T uses c.T", "c.T uses a.T"],
            InCycles([(In("a"), In("b")), (In("b"), In("c")), (In("c"), In("a")), (In("c"), In("d"))], type =>
                type.Namespace
            )
        );
    }

    private static IEnumerable<string> InCycles(
        List<(TypeReference From, TypeReference To)> references,
        Func<TypeReference, string> part
    )
    {
        var across = references.FindAll(each => part(each.From) != part(each.To));
        var uses = across
            .Select(each => (From: part(each.From), To: part(each.To)))
            .Distinct()
            .ToLookup(each => each.From, each => each.To);
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses[from].Any(next => Reaches(next, to, seen)));

        return across
            .Where(each => Reaches(part(each.To), part(each.From), []))
            .Select(each => $"{each.From} uses {each.To}");
    }

    private static List<(TypeReference From, TypeReference To)> ReferencesIn(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"));
        var references =
            from type in module.GetTypes()
            let user = Outermost(type)
            where IsOurs(user) && user.FullName != Catalog
            from used in Mentions(type).SelectMany(TypesIn).Select(Outermost)
            where IsOurs(used)
            select (user, used);
        return [.. references.DistinctBy(each => (each.user.FullName, each.used.FullName))];
    }

    private static bool IsOurs(TypeReference type) =>
        type.Namespace.StartsWith("ServerlessForecast", StringComparison.Ordinal);

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<object?> Mentions(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .Select(each => each.Operand),
        ];

    private static IEnumerable<TypeReference> TypesIn(object? mention) =>
        mention switch
        {
            GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(TypesIn),
            TypeSpecification compound => TypesIn(compound.ElementType),
            TypeReference type => [type],
            FieldReference field => TypesIn(field.FieldType).Concat(TypesIn(field.DeclaringType)),
            GenericInstanceMethod generic => generic
                .GenericArguments.SelectMany(TypesIn)
                .Concat(TypesIn(generic.ElementMethod)),
            MethodReference method => method
                .Parameters.Select(each => each.ParameterType)
                .Append(method.ReturnType)
                .Append(method.DeclaringType)
                .SelectMany(TypesIn),
            _ => [],
        };
}
