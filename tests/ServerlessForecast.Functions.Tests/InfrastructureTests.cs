using System.Diagnostics;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Azure.WebJobs.Host;
using Microsoft.Azure.WebJobs.Logging;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using ServerlessForecast.Cli;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Functions.Tests.Hosting;
using ServerlessForecast.Pipeline.Storage;
using static ServerlessForecast.Testing.Repository;

namespace ServerlessForecast.Functions.Tests;

/// <summary>Builds the templates, and holds their names against the app's. Nothing is deployed.</summary>
public partial class InfrastructureTests
{
    [Theory]
    [InlineData("main.bicep")]
    [InlineData("subscription.bicep")]
    public async Task ATemplate_BuildsWithNoDiagnostic(string template)
    {
        var bicep = BuiltApp.BuildProperty("Bicep");
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists(bicep), "Bicep is fetched for Linux on x64 only.");
        if (OperatingSystem.IsLinux())
        {
            File.SetUnixFileMode(bicep, File.GetUnixFileMode(bicep) | UnixFileMode.UserExecute);
        }

        // A misspelt property is only a warning, so any line on standard error fails.
        using var build = Process.Start(
            new ProcessStartInfo(bicep, ["build", "--stdout", "--no-restore", Path.Combine(Root, "infra", template)])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var token = TestContext.Current.CancellationToken;
        var texts = await Task.WhenAll(
            build.StandardOutput.ReadToEndAsync(token),
            build.StandardError.ReadToEndAsync(token)
        );

        Assert.Equal("", texts[1]);
        Assert.NotEqual(JsonValueKind.Undefined, JsonElement.Parse(texts[0]).GetProperty("resources").ValueKind);
    }

    [Fact]
    public void TheSubscription_ReachesTheBuiltBlobTrigger()
    {
        var binding = BuiltApp.Trigger(nameof(Triggers.FileDropped));
        var container = binding.GetProperty("path").GetString()!.Split('/')[0];

        Assert.Equal("EventGrid", binding.GetProperty("source").GetString());
        Assert.Contains(
            $"functionName=Host.Functions.{nameof(Triggers.FileDropped)}&",
            Read("infra/subscription.bicep")
        );
        Assert.Contains($"/containers/{container}/'", Read("infra/subscription.bicep"));
        Assert.All("blobServiceUri queueServiceUri credential clientId".Split(' '), part =>
            Assert.Contains($"{binding.GetProperty("connection")}__{part}:", Read("infra/app.bicep"))
        );
    }

    [Fact]
    public void TheStore_HasTheLayoutsContainers() =>
        Assert.Contains(
            $"containerNames = ['{string.Join("', '", StoreLayout.TopFolders)}']",
            Read("infra/store.bicep")
        );

    [Fact]
    public void TheAlerts_LookForMessagesThatAreLoggedAndNotSampled()
    {
        var messages = typeof(Log)
            .GetMethods()
            .Select(method => method.GetCustomAttribute<LoggerMessageAttribute>()?.Message)
            .ToList();
        var sought = Sought().Matches(Read("infra/monitoring.bicep")).Select(match => match.Groups[1].Value).ToList();
        using var services = new ServiceCollection()
            .AddTelemetry(
                new ConfigurationBuilder()
                    .AddInMemoryCollection([new("APPLICATIONINSIGHTS_CONNECTION_STRING", "unused")])
                    .Build()
            )
            .AddSingleton<IConfiguration>(new ConfigurationBuilder().Build())
            .BuildServiceProvider();

        Assert.Equal(
            [1, 1, 1],
            sought.Select(start =>
                messages.Count(message => message?.StartsWith(start, StringComparison.Ordinal) is true)
            )
        );
        Assert.Equal("OpenTelemetry", BuiltApp.Read("host.json").GetProperty("telemetryMode").GetString());

        // Only the options are made. No exporter starts.
        Assert.False(
            services.GetRequiredService<IOptions<AzureMonitorExporterOptions>>().Value.EnableTraceBasedLogsSampler
        );
    }

    [Theory]
    [InlineData("infra/hooks/subscribe.sh")]
    [InlineData("infra/hooks/subscribe.ps1")]
    public void AHook_IsRunByAzd_AndUsesOnlyWhatTheTemplateOutputs(string hook)
    {
        var variables = Variable()
            .Matches(Read(hook))
            .Select(match => match.Value)
            .Except(["AZURE_SUBSCRIPTION_ID"])
            .ToList();

        Assert.Contains($"run: ./{hook}", Read("azure.yaml"));
        Assert.Equal(4, variables.Count);
        Assert.All(variables, name => Assert.Contains($"output {name} ", Read("infra/main.bicep")));
    }

    [Theory]
    [InlineData("infra/hooks/subscribe.sh")]
    [InlineData("infra/hooks/subscribe.ps1")]
    public void AHook_EndsWithCommandsThatTheToolTakes_WhereTheUserSeesThem(string hook)
    {
        var tool = Tool.CreateCommands(new Terminal(TextWriter.Null, TextWriter.Null, false));
        var commands = Command().Matches(Read(hook)).Select(match => match.Groups[1].Value).ToList();

        Assert.Equal(["upload", "fetch"], commands.Select(line => tool.Parse(line).CommandResult.Command.Name));
        Assert.All(commands, line => Assert.Empty(tool.Parse(line).Errors));
        Assert.All(commands, line => Assert.Contains("STORE_ADDRESS", line));
        Assert.Contains($"run: ./{hook}\n      interactive: true\n", Read("azure.yaml"));
    }

    [Theory]
    [InlineData("deployerId", "blobContributor")]
    [InlineData("readerId", "blobDelegator")]
    public void TheDeployerAndTheReader_HaveARoleOnTheAccount(string principal, string role)
    {
        var store = Read("infra/store.bicep");

        Assert.Contains("deployerId: deployer().objectId", Read("infra/main.bicep"));
        Assert.Contains($"{{ principal: {principal}, role: roles.{role} }}", store.Split("var accountGrants")[1]);
        Assert.Matches(@"for grant in accountGrants: \{\s+scope: account\s", store);
    }

    [Fact]
    public void TheBuiltApp_HasTheToolsCultures_AndLimitsThatFitAnInstance()
    {
        var options = BuiltApp
            .Read("ServerlessForecast.Functions.runtimeconfig.json")
            .GetProperty("runtimeOptions")
            .GetProperty("configProperties");
        var blobs = BuiltApp.Read("host.json").GetProperty("extensions").GetProperty("blobs");

        Assert.False(options.GetProperty("System.Globalization.PredefinedCulturesOnly").GetBoolean());
        Assert.InRange(options.GetProperty("System.GC.HeapHardLimitPercent").GetInt32(), 50, 70);
        Assert.Equal(1, blobs.Deserialize<BlobsOptions>(JsonSerializerOptions.Web)!.MaxDegreeOfParallelism);
    }

    [Fact]
    public void TheHostsFilter_DropsDurablesLinesAboutEachFunction_AndKeepsItsWarnings()
    {
        using var json = new MemoryStream(Encoding.UTF8.GetBytes(Read("host.json")));
        var filter = new ConfigurationBuilder().AddJsonStream(json).Build().GetSection("logging");
        using var factory = LoggerFactory.Create(logging => logging.AddConfiguration(filter).AddFakeLogging());

        var logger = factory.CreateLogger(LogCategories.CreateFunctionUserCategory(nameof(Activities.EvaluateCells)));

        Assert.Equal((false, true), (logger.IsEnabled(LogLevel.Information), logger.IsEnabled(LogLevel.Warning)));
    }

    [Fact]
    public void TheManualsLocalSettings_AreMarkedAsPlainText_AndOpenTheStore()
    {
        var settings = JsonElement.Parse(Read("docs/azure.md").Split("```json")[1].Split("```")[0]);

        Assert.False(settings.GetProperty("IsEncrypted").GetBoolean());
        Assert.True(settings.GetProperty("Values").TryGetProperty(StorageConnection.Name, out _));
    }

    /// <summary>The starts of the messages that one alert looks for.</summary>
    internal static string[] SoughtBy(string alert) =>
        [
            .. Sought()
                .Matches(Read("infra/monitoring.bicep").Split($"name: '{alert}'")[1].Split('}')[0])
                .Select(match => match.Groups[1].Value),
        ];

    [GeneratedRegex("sforecast ([^\"]+)\"")]
    private static partial Regex Command();

    [GeneratedRegex("message startswith \"([^\"]+)\"")]
    private static partial Regex Sought();

    [GeneratedRegex("[A-Z]+(_[A-Z]+)+")]
    private static partial Regex Variable();
}
