using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>What was learnt of a site from its own counts.</summary>
/// <param name="Sketch">Null if it has too few counts to tell other sites anything.</param>
internal sealed record Survey(string Interval, Sketch? Sketch, IReadOnlyList<FlagRow> Flags);
