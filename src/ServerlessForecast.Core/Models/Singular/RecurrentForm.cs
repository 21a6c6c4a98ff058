using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>Basic SSA: the series is rebuilt from its windows' projections, and one recurrence continues it.</summary>
internal sealed class RecurrentForm
{
    /// <summary>
    /// No part of the signal may grow by more than this over the history's length, as in the growth limit.
    /// </summary>
    private const double MostGrowth = 4;

    /// <summary>A shorter history counts as this long, since its noise would pass for fast growth.</summary>
    private const int LeastLength = 72;

    private readonly double centre;
    private readonly double[] weights;

    /// <param name="space">
    /// Of the values less the centre. Its last vectors are dropped until it has a recurrence.
    /// </param>
    /// <param name="length">Of the history.</param>
    public RecurrentForm(SignalSpace space, double centre, int length)
    {
        while (space.Recurrence() is null)
        {
            space = space.Leading(space.Rank - 1);
        }

        var limit = Math.Pow(MostGrowth, 1.0 / Math.Max(length, LeastLength));
        var byLag = ExplosiveRoots.Removed([.. space.Recurrence()!.Reverse()], limit);
        (Space, this.centre, weights) = (space, centre, [.. byLag.Reverse()]);
    }

    public SignalSpace Space { get; }

    /// <summary>It can forecast once it has seen a window.</summary>
    public IPointForecaster Start() => new Pass(this);

    private sealed class Pass(RecurrentForm form) : IPointForecaster
    {
        private readonly List<double> values = [];

        /// <summary>For each step, the sum of its projections in the windows so far.</summary>
        private readonly List<double> sums = [];

        /// <summary>The start of the first window that has not been projected.</summary>
        private int next;

        public void Observe(double value)
        {
            values.Add(value - form.centre);
            sums.Add(0);
        }

        public void Forecast(Span<double> ahead)
        {
            // Only the windows that reach the recurrence's inputs are projected, and each only once.
            var (window, order) = (form.Space.Window, form.weights.Length);
            var (first, last) = (values.Count - order, values.Count - window);
            for (next = Math.Max(next, first - order); next <= last; next++)
            {
                form.Space.AddProjection(AsSpan(values).Slice(next, window), AsSpan(sums).Slice(next, window));
            }

            var signal = new double[order + ahead.Length];
            for (var t = first; t < values.Count; t++)
            {
                signal[t - first] = sums[t] / (last - Math.Max(0, t - order) + 1);
            }

            for (var h = 0; h < ahead.Length; h++)
            {
                signal[order + h] = Lanes.Dot(form.weights, signal.AsSpan(h, order));
                ahead[h] = form.centre + signal[order + h];
            }
        }
    }
}
