using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>A site's total as a part of a sum over sites.</summary>
/// <param name="Draws">It has no values if it is certain.</param>
/// <param name="Missed">The part of it that is filled.</param>
internal sealed record TotalPart(TotalDraws Draws, double Missed, Exposure[] Exposures)
{
    /// <param name="uncertain">The site's days that hold a fill, in order.</param>
    public static TotalPart Of(FilledDay[] uncertain, Stretch steps, TotalDraws draws, double unit)
    {
        var days =
            draws.Values.Length == 0 ? [] : Array.FindAll(uncertain, day => day.Sum.Steps.Intersect(steps).Length > 0);
        return new(draws, days.Sum(day => day.Missed), Exposure.Of(days, draws.Values, unit));
    }

    public static TotalPart Read(BinaryReader reader) =>
        new(
            new TotalDraws(reader.ReadDouble(), reader.ReadArray<double>()),
            reader.ReadDouble(),
            reader.ReadArray<Exposure>()
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(Draws.Mean);
        writer.WriteArray<double>(Draws.Values);
        writer.Write(Missed);
        writer.WriteArray<Exposure>(Exposures);
    }
}

/// <summary>A site's part in a group's change from the year before.</summary>
internal sealed record ChangePart(
    LocalDate Year,
    (LocalDate First, LocalDate Last) Dates,
    bool IsWhole,
    TotalPart Current,
    TotalPart Previous
)
{
    public static ChangePart Read(BinaryReader reader) =>
        new(
            reader.ReadDate(),
            (reader.ReadDate(), reader.ReadDate()),
            reader.ReadBoolean(),
            TotalPart.Read(reader),
            TotalPart.Read(reader)
        );

    public void Write(BinaryWriter writer)
    {
        Array.ForEach([Year, Dates.First, Dates.Last], writer.WriteDate);
        writer.Write(IsWhole);
        Current.Write(writer);
        Previous.Write(writer);
    }
}

/// <summary>A site's part in a group's total of a period.</summary>
/// <param name="Facts">Without its estimate, change and unseen times.</param>
/// <param name="Total">Null if the site has none.</param>
internal sealed record PeriodPart(PeriodTotal Facts, TotalPart? Total)
{
    public static PeriodPart Read(BinaryReader reader) =>
        new(
            new PeriodTotal((PeriodKind)reader.ReadInt32(), reader.ReadDate(), reader.ReadDouble(), null)
            {
                IsComplete = reader.ReadBoolean(),
                HasUnwatchedTime = reader.ReadBoolean(),
                Steps = reader.ReadInt32(),
                Missing = reader.ReadInt32(),
                Closed = reader.ReadInt32(),
                Unwatched = reader.ReadInt32(),
            },
            reader.ReadBoolean() ? TotalPart.Read(reader) : null
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write((int)Facts.Period);
        writer.WriteDate(Facts.Start);
        writer.Write(Facts.Counted);
        Array.ForEach([Facts.IsComplete, Facts.HasUnwatchedTime], writer.Write);
        Array.ForEach([Facts.Steps, Facts.Missing, Facts.Closed, Facts.Unwatched], writer.Write);
        writer.Write(Total is not null);
        Total?.Write(writer);
    }
}
