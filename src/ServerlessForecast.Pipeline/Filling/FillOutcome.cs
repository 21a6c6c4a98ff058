using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Filling;

public sealed record FillOutcome(IReadOnlyList<TotalRow> Years, IReadOnlyList<Doubt> Doubts)
{
    public static FillOutcome None { get; } = new([], []);
}
