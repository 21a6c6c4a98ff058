namespace ServerlessForecast.Core.Numerics;

/// <summary>Bounds on each parameter, and a limit on the sum of those from <paramref name="SumFrom"/> on.</summary>
internal sealed record ParameterSpace(double[] Lower, double[] Upper, int SumFrom, double SumLimit)
{
    /// <summary>How close a stationary recursion may come to a unit root, and its intercept to zero.</summary>
    public const double Margin = 1e-6;

    /// <summary>Every parameter between the same two bounds.</summary>
    public static ParameterSpace Box(int size, double lower, double upper) =>
        new([.. Enumerable.Repeat(lower, size)], [.. Enumerable.Repeat(upper, size)], size, double.PositiveInfinity);

    /// <summary>A positive intercept, then non-negative lag weights that sum to less than one.</summary>
    public static ParameterSpace Stationary(int lags) =>
        new([Margin, .. new double[lags]], [.. Enumerable.Repeat(double.PositiveInfinity, lags + 1)], 1, 1 - Margin);

    /// <summary>What the limited parameters may still gain together.</summary>
    public double Slack(double[] point) => SumLimit - point.Skip(SumFrom).Sum();

    /// <summary>The parameters that no constraint holds, for which a standard error makes sense.</summary>
    public int[] Interior(double[] point) =>
        [
            .. Enumerable
                .Range(0, point.Length)
                .Where(i =>
                    point[i] > Lower[i] + 1e-9 && point[i] < Upper[i] - 1e-9 && (i < SumFrom || Slack(point) > 1e-9)
                ),
        ];
}
