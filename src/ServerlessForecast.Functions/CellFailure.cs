using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Functions;

public sealed record CellFailure(CellBatch Cells, string Reason);
