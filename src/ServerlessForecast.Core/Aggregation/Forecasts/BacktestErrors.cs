using System.Runtime.InteropServices;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>The little of a model's backtests that a <see cref="JointForecast"/> learns from. Immutable.</summary>
public sealed class BacktestErrors
{
    private BacktestErrors(StepError[] steps) => Steps = steps;

    internal StepError[] Steps { get; }

    /// <summary>The errors of some folds, as far as a series has counts for them.</summary>
    public static BacktestErrors Of(CountSeries series, IEnumerable<Fold> folds) => new(StepError.Of(series, folds));

    /// <summary>Reads what <see cref="ToBytes"/> of the same release wrote.</summary>
    public static BacktestErrors FromBytes(byte[] bytes) => new([.. MemoryMarshal.Cast<byte, StepError>(bytes)]);

    /// <summary>A form in which to hand them to another process. It is not for keeping between releases.</summary>
    public byte[] ToBytes() => MemoryMarshal.AsBytes(Steps.AsSpan()).ToArray();
}
