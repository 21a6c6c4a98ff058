using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Outcomes;

public sealed record FillOutcome(IReadOnlyList<TotalRow> Years, IReadOnlyList<Doubt> Doubts)
{
    public static FillOutcome None { get; } = new([], []);

    /// <summary>The first local date that the totals cover.</summary>
    public DateOnly First { get; init; }

    /// <summary>The last.</summary>
    public DateOnly Last { get; init; }
}
