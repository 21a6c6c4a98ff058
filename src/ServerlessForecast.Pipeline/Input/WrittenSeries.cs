namespace ServerlessForecast.Pipeline.Input;

/// <summary>One site's rows, in the order of the file.</summary>
/// <param name="AreEvents">Whether they are to be binned.</param>
/// <param name="AreEnds">Whether each time is the end of its step.</param>
internal sealed record WrittenSeries(string Site, List<WrittenRow> Rows, bool AreEvents, bool AreEnds);
