using ServerlessForecast.Core.Evaluation;

namespace ServerlessForecast.Core.Choice;

/// <summary>The share of one member in the forecasts up to one horizon, from the horizon before it.</summary>
/// <param name="Horizon">The last step that it holds for.</param>
/// <param name="Member">The model's name.</param>
/// <param name="Weight">From 0 to 1, as an average over those steps.</param>
public sealed record MemberWeight(int Horizon, string Member, double Weight);

/// <summary>What <c>auto</c> forecast from one cutoff.</summary>
/// <param name="Fold">The forecasts.</param>
/// <param name="Weights">Those above zero.</param>
public sealed record ChosenFold(Fold Fold, IReadOnlyList<MemberWeight> Weights);
