using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>
/// The tables that come with <see cref="CamtrapObservations"/>. Their dated rows would pass for events at the same
/// sites.
/// </summary>
internal static class CamtrapPackage
{
    public static ColumnRoles? Match(CountTable table)
    {
        var raw = table.Raw;
        if (raw.Term("deploymentID") is not { } deployment || table.Options.Layout == Layout.Counts)
        {
            return null;
        }

        RawColumn[] span =
        [
            .. new[]
            {
                raw.Term("deploymentStart") ?? raw.Term("start"),
                raw.Term("deploymentEnd") ?? raw.Term("end"),
            }.OfType<RawColumn>(),
        ];
        var areDeployments = span.Length == 2 && raw.Term("locationName") is not null;
        var areMedia = raw.Term("mediaID") is not null && raw.Term("filePath") is not null;
        if (table.Siblings.Any(CamtrapObservations.AreIn))
        {
            return areDeployments && table.Options is { SiteColumns: null, Site: null }
                    ? Deployments(table, deployment, span)
                : areDeployments || areMedia ? new(RowKind.Event, [], [], [], [])
                : null;
        }

        return (areDeployments || areMedia) && table.Options.Layout is null
            ? throw new RefusedFileException(
                raw.HeaderLine,
                $"This is Camtrap DP's table of {(areDeployments ? "deployments" : "media")}, which holds no counts.",
                "Give observations.csv or, for the times that the cameras ran too, the whole package as a zip archive."
            )
            : null;
    }

    /// <summary>Two events of no animals, so that a site runs for as long as its camera did.</summary>
    private static ColumnRoles Deployments(CountTable table, RawColumn deployment, RawColumn[] span)
    {
        var none = RawColumn.Of("count", table.Raw.Lines.Select(_ => "0"));
        Field At(RawColumn time) =>
            new(none, RowTimes.Find(table.Raw, false, new() { TimeColumns = [time.Name.Text] }, table.Notes)!.At);
        return new(
            RowKind.Event,
            [.. Enumerable.Range(0, table.Raw.Lines.Count)],
            span,
            [deployment],
            [.. span.Select(At)]
        );
    }
}
