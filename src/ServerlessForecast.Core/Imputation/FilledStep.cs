using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>One step of a <see cref="FilledSeries"/>.</summary>
/// <param name="State">An outage if any part of it is filled, or lies beyond the series.</param>
/// <param name="Observed">Its count, if all of it that is open and watched was counted.</param>
/// <param name="Counted">What was counted in it, be that only a part.</param>
/// <param name="Value">
/// That count or its estimate, and 0 where it is closed or unwatched. Null in a year with next to no counts.
/// </param>
/// <param name="IsComplete">
/// False for a long step at an end of the series, whose value is that of the part inside.
/// </param>
/// <param name="Imputations">For an outage, its value in each of the joint draws that were asked for.</param>
public readonly record struct FilledStep(
    StepState State,
    double? Observed,
    double Counted,
    Estimate? Value,
    bool IsComplete,
    IReadOnlyList<double> Imputations
);
