using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>One site's rows, in the order of the file.</summary>
/// <param name="AreEnds">Whether each time is the end of its step.</param>
internal sealed record WrittenSeries(string Site, List<WrittenRow> Rows, RowKind Kind, bool AreEnds);
