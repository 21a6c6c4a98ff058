using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using ServerlessForecast.Pipeline.Ingestion;

namespace ServerlessForecast.Functions;

internal static class ServiceRegistration
{
    public const string ScratchSetting = "ForecastScratchMiB";

    /// <summary>A Flex Consumption instance has 0.8 GB of temporary disk, which the host uses too.</summary>
    private const long DefaultScratch = 512;

    /// <summary>One may be chance. After two, an activity has one attempt left in which to record the file.</summary>
    private const int Crashes = 2;

    public static IServiceCollection AddForecasting(this IServiceCollection services, IConfiguration configuration) =>
        services
            .AddSingleton(_ => StorageConnection.Open(configuration))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(new WorkerLimits(configuration.GetValue(ScratchSetting, DefaultScratch) << 20, Crashes))
            .AddSingleton<FileIntake>();
}
