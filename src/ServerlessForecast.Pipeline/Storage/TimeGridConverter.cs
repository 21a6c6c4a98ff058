using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>Keeps a grid as its first instant, its interval and its zone.</summary>
internal sealed class TimeGridConverter : JsonConverter<TimeGrid>
{
    public override TimeGrid Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString()?.Split(' ') is [var ticks, var interval, var zone]
            ? TimeGrid.From(
                Instant.FromUnixTimeTicks(long.Parse(ticks, CultureInfo.InvariantCulture)),
                GridInterval.Parse(interval),
                zone == DateTimeZone.Utc.Id ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[zone]
            )
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, TimeGrid value, JsonSerializerOptions options) =>
        writer.WriteStringValue(
            FormattableString.Invariant($"{value.InstantAt(0).ToUnixTimeTicks()} {value.Interval} {value.Zone.Id}")
        );
}
