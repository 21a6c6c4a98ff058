using System.IO.Enumeration;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>Finds the reading options that apply to a file.</summary>
public static class FileMatching
{
    /// <summary>Some settings with the flags that files were given.</summary>
    public static Settings With(this Settings settings, IReadOnlyDictionary<string, ReadingOptions> flagsByFile) =>
        settings with
        {
            FlagsByFile = flagsByFile,
            KeptTimezone = flagsByFile
                .Values.Select(flags => flags.Timezone)
                .OfType<string>()
                .CountBy(zone => zone)
                .OrderByDescending(zone => zone.Value)
                .FirstOrDefault()
                .Key,
        };

    /// <param name="name">
    /// A file's path below <c>incoming/</c>. A pattern may match that or the file's name alone.
    /// </param>
    internal static ReadingOptions ReadingOf(this Settings settings, string name)
    {
        bool Matches(string pattern) =>
            FileSystemName.MatchesSimpleExpression(pattern, name)
            || FileSystemName.MatchesSimpleExpression(pattern, name.Split('/')[^1]);
        return (settings.Files?.Where(each => Matches(each.Key)).Select(each => each.Value) ?? [])
            .Append(
                new ReadingOptions
                {
                    Timezone = settings.Timezone ?? settings.KeptTimezone,
                    EventInterval = settings.Grid is { Minutes: > 0 and < 60 } ? $"{settings.Grid}" : null,
                }
            )
            .Aggregate(settings.FlagsByFile?.GetValueOrDefault(name) ?? new ReadingOptions(), (chosen, next) =>
                chosen.Over(next)
            );
    }
}
