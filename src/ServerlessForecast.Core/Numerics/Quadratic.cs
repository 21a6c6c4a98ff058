namespace ServerlessForecast.Core.Numerics;

/// <summary>An objective near a point: its value, its gradient and minus its Hessian, or a stand-in for that.</summary>
internal sealed record Quadratic(double Value, double[] Gradient, double[,] Information);
