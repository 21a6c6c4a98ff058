namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>A cycle that was found, as the parameters give it.</summary>
/// <param name="Hours">Its period.</param>
/// <param name="Amplitude">Of the log mean.</param>
/// <param name="AliasHours">Another period that fits nearly as well, if there is one.</param>
public sealed record Periodicity(double Hours, double Amplitude, double? AliasHours)
{
    /// <summary>Those in the parameters of a fit, the strongest first. Only <c>spectral</c> has any.</summary>
    public static IEnumerable<Periodicity> From(IReadOnlyList<Parameter> parameters)
    {
        double? Find(int number, string part) =>
            parameters.FirstOrDefault(each => each.Name == Name(number, part))?.Value;
        for (var number = 1; Find(number, "hours") is { } hours; number++)
        {
            yield return new Periodicity(hours, Find(number, "amplitude") ?? 0, Find(number, "alias_hours"));
        }
    }

    internal IEnumerable<Parameter> ToParameters(int number)
    {
        yield return new Parameter(Name(number, "hours"), Hours);
        yield return new Parameter(Name(number, "amplitude"), Amplitude);
        if (AliasHours is { } alias)
        {
            yield return new Parameter(Name(number, "alias_hours"), alias);
        }
    }

    private static string Name(int number, string part) => $"cycle_{number}_{part}";
}
