using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>Builds the templates, and holds their names against the app's. Nothing is deployed.</summary>
public partial class InfrastructureTests
{
    private static readonly JsonElement BlobFunction = JsonElement
        .Parse(File.ReadAllText(Path.Combine(Metadata("AppOutput"), "functions.metadata")))
        .EnumerateArray()
        .Single(function => function.GetProperty("bindings")[0].GetProperty("type").GetString() == "blobTrigger");

    [Theory]
    [InlineData("main.bicep")]
    [InlineData("subscription.bicep")]
    public async Task ATemplate_BuildsWithNoDiagnostic(string template)
    {
        var bicep = Metadata("Bicep");
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists(bicep), "Bicep is fetched for Linux on x64 only.");
        if (OperatingSystem.IsLinux())
        {
            File.SetUnixFileMode(bicep, File.GetUnixFileMode(bicep) | UnixFileMode.UserExecute);
        }

        // A misspelt property is only a warning, so any line on standard error fails.
        using var build = Process.Start(
            new ProcessStartInfo(
                bicep,
                ["build", "--stdout", "--no-restore", Path.Combine(Repository.Root, "infra", template)]
            )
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
        var binding = BlobFunction.GetProperty("bindings")[0];
        var container = binding.GetProperty("path").GetString()!.Split('/')[0];

        Assert.Equal("EventGrid", binding.GetProperty("source").GetString());
        Assert.Contains(
            $"functionName=Host.Functions.{BlobFunction.GetProperty("name")}&",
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
        var host = JsonElement.Parse(File.ReadAllText(Path.Combine(Metadata("AppOutput"), "host.json")));

        Assert.Equal(
            [1, 1],
            sought.Select(start =>
                messages.Count(message => message?.StartsWith(start, StringComparison.Ordinal) is true)
            )
        );
        Assert.Contains(
            "Trace",
            host.GetProperty("logging")
                .GetProperty("applicationInsights")
                .GetProperty("samplingSettings")
                .GetProperty("excludedTypes")
                .GetString()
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

    private static string Read(string path) => File.ReadAllText(Path.Combine(Repository.Root, path));

    private static string Metadata(string key) =>
        typeof(InfrastructureTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(each => each.Key == key)
            .Value!;

    [GeneratedRegex("message startswith \"([^\"]+)\"")]
    private static partial Regex Sought();

    [GeneratedRegex("[A-Z]+(_[A-Z]+)+")]
    private static partial Regex Variable();
}
