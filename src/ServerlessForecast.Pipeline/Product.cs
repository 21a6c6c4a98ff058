using System.Reflection;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline;

internal static class Product
{
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Changes with any change to the code, even one that leaves the version as it is.</summary>
    public static string Build { get; } =
        string.Concat(
            new[] { typeof(CountSeries), typeof(TreeModels), typeof(Product) }.Select(type =>
                $"{type.Module.ModuleVersionId:N}"
            )
        );
}
