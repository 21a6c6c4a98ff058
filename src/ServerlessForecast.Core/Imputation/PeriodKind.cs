namespace ServerlessForecast.Core.Imputation;

/// <summary>The periods of the local calendar that get a total.</summary>
public enum PeriodKind
{
    /// <summary>From midnight to midnight.</summary>
    Day,

    /// <summary>A calendar month.</summary>
    Month,

    /// <summary>Twelve months from <see cref="FillOptions.YearStart"/>.</summary>
    Year,
}
