using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Testing;

/// <summary>The storage emulator, installed on first use and run in memory on free loopback ports.</summary>
public sealed partial class Azurite : IDisposable
{
    private const int Accounts = 40;

    private static readonly string Home = Path.Combine(Repository.Root, "tests", "azurite");

    private readonly string key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
    private readonly Dictionary<string, string> endpoints = [];
    private readonly Process process;
    private int accountsUsed;

    public Azurite()
    {
        Install();
        var start = new ProcessStartInfo(
            "node",
            [
                Path.Combine(Home, "node_modules", "azurite", "dist", "src", "azurite.js"),
                "--skipApiVersionCheck",
                "--disableTelemetry",
                "--inMemoryPersistence",
                "--silent",
                .. "blob queue table"
                    .Split(' ')
                    .SelectMany(service => new[] { $"--{service}Host", "127.0.0.1", $"--{service}Port", "0" }),
            ]
        )
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Home,
        };
        start.Environment["AZURITE_ACCOUNTS"] = string.Join(
            ';',
            Enumerable.Range(1, Accounts).Select(i => $"account{i}:{key}")
        );
        process = Process.Start(start)!;
        while (endpoints.Count < 3)
        {
            var line = process.StandardOutput.ReadLine()
                ?? throw new InvalidOperationException("Azurite ended before it listened.");
            if (Listening().Match(line) is { Success: true } match)
            {
                endpoints[match.Groups[1].Value] = match.Groups[2].Value;
            }
        }
    }

    /// <summary>The connection string of an empty storage account.</summary>
    public string NewAccount()
    {
        var number = Interlocked.Increment(ref accountsUsed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Accounts);
        return $"DefaultEndpointsProtocol=http;AccountName=account{number};AccountKey={key};"
            + string.Join(';', endpoints.Select(each => $"{each.Key}Endpoint={each.Value}/account{number}"));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    [GeneratedRegex(@"Azurite (\w+) service is successfully listening at (http://127\.0\.0\.1:\d+)")]
    private static partial Regex Listening();

    private static void Install()
    {
        // Test projects run side by side, and only one of them may run npm.
        using var gate = new Mutex(initiallyOwned: false, @"Global\serverless-forecast-azurite");
        gate.WaitOne();
        try
        {
            var (wanted, installed) = (
                Path.Combine(Home, "package-lock.json"),
                Path.Combine(Home, "node_modules", "installed.json")
            );
            if (File.Exists(installed) && File.ReadAllText(installed) == File.ReadAllText(wanted))
            {
                return;
            }

            const string Arguments = "ci --no-audit --no-fund --ignore-scripts --loglevel error";
            var start = OperatingSystem.IsWindows()
                ? new ProcessStartInfo("cmd", $"/c npm {Arguments}")
                : new ProcessStartInfo("npm", Arguments);
            (start.WorkingDirectory, start.RedirectStandardError) = (Home, true);
            using var npm = Process.Start(start)!;
            var errors = npm.StandardError.ReadToEnd();
            npm.WaitForExit();
            if (npm.ExitCode != 0)
            {
                throw new InvalidOperationException($"npm could not install Azurite in {Home}: {errors}");
            }

            File.Copy(wanted, installed, overwrite: true);
        }
        finally
        {
            gate.ReleaseMutex();
        }
    }
}
