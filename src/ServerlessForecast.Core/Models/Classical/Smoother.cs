using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// Exponential smoothing in error-correction form (Hyndman, Koehler, Ord and Snyder 2008): its weights and the state
/// before the first value. Without a trend the slope and <see cref="Beta"/> are zero, and without a season so are
/// the only index and <see cref="Gamma"/>.
/// </summary>
internal sealed record Smoother(double Alpha, double Level)
{
    /// <summary>The product of Holt's two weights.</summary>
    public double Beta { get; init; }

    public double Gamma { get; init; }

    public double Phi { get; init; } = 1;

    public double Slope { get; init; }

    /// <summary>The seasonal index of the first value, the second and so on.</summary>
    public double[] Indices { get; init; } = [0];

    public bool IsMultiplicative { get; init; }

    public IPointForecaster Start() => new Pass(this);

    /// <summary>Writes the forecast of each value from those before it.</summary>
    public void Fits(double[] values, Span<double> fits) => new Pass(this).Follow(values, fits);

    private sealed class Pass(Smoother smoother) : IPointForecaster
    {
        private readonly double[] indices = [.. smoother.Indices];
        private (double Level, double Slope, int Place) state = (smoother.Level, smoother.Slope, 0);

        public void Observe(double value) => Follow([value], stackalloc double[1]);

        public void Forecast(Span<double> ahead)
        {
            var (level, slope, place) = state;
            for (var h = 0; h < ahead.Length; h++)
            {
                slope *= smoother.Phi;
                level += slope;
                ahead[h] = smoother.IsMultiplicative ? level * indices[place] : level + indices[place];
                place = place + 1 == indices.Length ? 0 : place + 1;
            }
        }

        public void Follow(ReadOnlySpan<double> values, Span<double> fits)
        {
            if (smoother is { IsMultiplicative: false, Gamma: 0, Indices: [0] })
            {
                FollowWithoutSeason(values, fits);
            }
            else
            {
                FollowWithSeason(values, fits);
            }
        }

        /// <summary>
        /// The state is then linear in the one before, so a step waits for two operations and not five. This is most of
        /// the cost of <c>stl-ets</c>.
        /// </summary>
        [MethodImpl(Lanes.Kernel)]
        private void FollowWithoutSeason(ReadOnlySpan<double> values, Span<double> fits)
        {
            var (level, slope, _) = state;
            var (alpha, beta, phi) = (smoother.Alpha, smoother.Beta, smoother.Phi);
            var (kept, carried, damped) = (1 - alpha, (1 - alpha) * phi, (1 - beta) * phi);
            for (var t = 0; t < values.Length; t++)
            {
                fits[t] = level + (phi * slope);
                (level, slope) = (
                    double.MultiplyAddEstimate(
                        kept,
                        level,
                        double.MultiplyAddEstimate(carried, slope, alpha * values[t])
                    ),
                    double.MultiplyAddEstimate(
                        damped,
                        slope,
                        double.MultiplyAddEstimate(-beta, level, beta * values[t])
                    )
                );

                // A slope that only decays would become subnormal, which some processors take a hundred times as long
                // over.
                if (t % 256 == 255 && Math.Abs(slope) < 1e-200)
                {
                    slope = 0;
                }
            }

            state = (level, slope, 0);
        }

        private void FollowWithSeason(ReadOnlySpan<double> values, Span<double> fits)
        {
            var (level, slope, place) = state;
            var (alpha, beta, gamma, phi) = (smoother.Alpha, smoother.Beta, smoother.Gamma, smoother.Phi);
            var (season, isMultiplicative) = (indices, smoother.IsMultiplicative);
            for (var t = 0; t < values.Length; t++)
            {
                slope *= phi;
                level += slope;
                var index = season[place];
                fits[t] = isMultiplicative ? level * index : level + index;
                var innovation = (isMultiplicative ? values[t] / index : values[t] - index) - level;
                if (gamma > 0)
                {
                    season[place] += gamma * (isMultiplicative ? innovation * index / level : innovation);
                }

                level += alpha * innovation;
                slope += beta * innovation;
                place = place + 1 == season.Length ? 0 : place + 1;
            }

            state = (level, slope, place);
        }
    }
}
