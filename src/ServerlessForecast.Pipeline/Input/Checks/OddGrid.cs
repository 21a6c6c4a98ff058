using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>Doubts steps that start at an odd minute. A logger that does so usually stamps the end of each.</summary>
internal static class OddGrid
{
    public static void Check(CountTable table, ColumnRoles roles)
    {
        if (roles is not { Kind: RowKind.Step, AreEnds: false, Dated: { } dated } || table.Options.Stamps is not null)
        {
            return;
        }

        var times = dated.Rows.Take(500).Select(row => GridInference.NearMinute(dated.At(row).Time)).ToList();
        if (
            times.TrueForAll(time => time.Minute % 5 != 0)
            && GridInference.Interval(times) is { IsSubDaily: true, Minutes: >= 5 } interval
        )
        {
            table.Notes.Warn(
                $"Steps of {interval} start at minute {times[0].Minute}. Each time is taken as the start of its step.",
                $"If it is the end, set {OptionText.To("stamps", StampPosition.End)}; to confirm it, set "
                    + $"{OptionText.To("stamps", StampPosition.Start)}."
            );
        }
    }
}
