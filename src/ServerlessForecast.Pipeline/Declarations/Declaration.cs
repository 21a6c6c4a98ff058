using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace ServerlessForecast.Pipeline.Declarations;

/// <summary>One setting of a record of settings.</summary>
public sealed class Declaration(PropertyInfo property, SettingAttribute setting)
{
    public SettingAttribute Setting => setting;

    /// <summary>As in <c>settings.json</c>.</summary>
    public string Key { get; } = JsonNamingPolicy.CamelCase.ConvertName(property.Name);

    /// <summary>As on the command line, without the dashes.</summary>
    public string FlagName => JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name);

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>All that it may be, as text; none if it is free.</summary>
    public string[] Choices =>
        Type.IsEnum ? Array.ConvertAll(Enum.GetNames(Type), JsonNamingPolicy.CamelCase.ConvertName) : setting.Choices;

    /// <summary>Those of a record, in the order in which it declares them.</summary>
    public static IReadOnlyList<Declaration> Of<T>() => Cache<T>.All;

    /// <summary>Some settings, with others filling in what they leave null.</summary>
    public static T Merge<T>(T settings, T others)
        where T : new()
    {
        var merged = new T();
        foreach (var each in Cache<T>.Properties)
        {
            each.SetValue(merged, each.GetValue(settings) ?? each.GetValue(others));
        }

        return merged;
    }

    public object? ValueIn(object settings) => property.GetValue(settings);

    /// <summary>A copy of some settings with this one changed, or left as it is for null.</summary>
    public T With<T>(T settings, object? value)
        where T : new()
    {
        var changed = new T();
        property.SetValue(changed, value);
        return Merge(changed, settings);
    }

    /// <summary>Why its value is out of its range or no choice of its, or null.</summary>
    public string? ErrorIn(object settings)
    {
        bool IsInRange(int number) => number >= setting.Least && number <= setting.Most;

        var value = ValueIn(settings);
        var isValid = value switch
        {
            int number => IsInRange(number),
            IEnumerable<int> numbers => numbers.All(IsInRange),
            string text => setting.Choices is [] || setting.Choices.Contains(text),
            _ => true,
        };
        var allowed =
            setting.Choices is not [] ? string.Join(" or ", setting.Choices)
            : setting.Most == int.MaxValue ? $"at least {setting.Least}"
            : $"from {setting.Least} to {setting.Most}";
        return isValid
            ? null
            : string.Format(CultureInfo.InvariantCulture, setting.Error ?? $"{Key} must be {allowed}.", value);
    }

    private static class Cache<T>
    {
        public static PropertyInfo[] Properties { get; } =
        [
            .. typeof(T)
                .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Where(each => each.CanWrite)
                .OrderBy(each => each.MetadataToken),
        ];

        public static Declaration[] All { get; } =
        [
            .. from each in Properties
            let setting = each.GetCustomAttribute<SettingAttribute>()
            where setting is not null
            select new Declaration(each, setting),
        ];
    }
}
