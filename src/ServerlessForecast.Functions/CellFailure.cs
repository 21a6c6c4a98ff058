using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Functions;

public sealed record CellFailure(CellBatch Cells, string Reason);
