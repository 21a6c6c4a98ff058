using System.Diagnostics.CodeAnalysis;
using NodaTime;
using ServerlessForecast.Core;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Checks each setting against its declaration, and then what no declaration can say.</summary>
public static class SettingsValidation
{
    /// <exception cref="SettingsException">A value is not valid.</exception>
    public static Settings Validated(this Settings settings)
    {
        Require(settings.Models is not [], "The list of models is empty. Name at least one, or leave it out.");
        Require(settings.Horizons is not [], "The list of horizons is empty. Give at least one, or leave it out.");
        Require(settings.Fill is not [], "The list of fill methods is empty. Name at least one, or leave it out.");
        Require(
            settings.Fill?.Contains(ModelChoice.Name) is not true,
            "auto cannot fill gaps. Use seasonal, interpolation or another model."
        );
        Require(
            settings.Pairs?.All(pair => pair is [var first, var second] && first != second) ?? true,
            "Each of pairs must list two different sites."
        );
        RequireDeclared(settings);
        foreach (
            var options in (settings.Files?.Values ?? []).Append(new ReadingOptions { Timezone = settings.Timezone })
        )
        {
            Require(options is not null, "Each pattern of files needs an object of options.");
            options.Validated();
        }

        var files = Declaration
            .Of<Settings>()
            .Where(each => each.Setting.NamesFiles)
            .Select(each => each.ValueIn(settings));
        foreach (
            var name in files.SelectMany(value => value is string one ? [one] : value as IEnumerable<string> ?? [])
        )
        {
            Require(StoreLayout.IsRelative(name), $"'{name}' must be the name of a file below config/, with slashes.");
        }

        RequireModels(settings);
        return settings;
    }

    /// <exception cref="SettingsException">A value is not valid.</exception>
    public static ReadingOptions Validated(this ReadingOptions options)
    {
        if (options.Timezone is { } zone && DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone) is null)
        {
            throw new SettingsException(
                $"There is no time zone '{zone}'.{Suggestion.For(zone, DateTimeZoneProviders.Tzdb.Ids)} Use an IANA name such as Australia/Perth."
            );
        }

        Require(
            options.Encoding is null || TextEncodings.Find(options.Encoding) is not null,
            $"There is no encoding '{options.Encoding}'. Use a name such as windows-1250."
        );
        Require(
            options.Separator is null or "tab" or [not ('"' or '\r' or '\n')],
            "The separator must be one character, or tab."
        );
        Require(
            options.TimeColumns is not { Count: 0 or > 4 },
            "Name the column of the date, or those of its parts, and then any of the time."
        );
        Require(options.Site is null || !string.IsNullOrWhiteSpace(options.Site), "The site's name is empty.");
        RequireDeclared(options);
        return options;
    }

    /// <summary>Makes each model that is named, so that a wrong name or option shows before any work.</summary>
    private static void RequireModels(Settings settings)
    {
        try
        {
            _ = settings.Grid;
            settings.CreateChoice();
            var names = settings
                .LineupFor(GridInterval.Hour)
                .Shown.Concat(settings.FillMethods().Except(ModelFactory.OwnFillMethods))
                .Concat(settings.ModelOptions?.Keys ?? []);
            foreach (var name in names.Except([ModelChoice.Name]))
            {
                settings.CreateModel(name);
            }
        }
        catch (FormatException invalid)
        {
            throw new SettingsException(invalid.Message);
        }
    }

    private static void RequireDeclared<T>(T settings)
        where T : notnull
    {
        if (Declaration.Of<T>().Select(each => each.ErrorIn(settings)).OfType<string>().FirstOrDefault() is { } error)
        {
            throw new SettingsException(error);
        }
    }

    private static void Require([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new SettingsException(message);
        }
    }
}
