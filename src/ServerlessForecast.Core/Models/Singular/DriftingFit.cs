using System.Numerics;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>
/// The local method of Golyandina and Shapoval (2023): each future step has its own recurrence, built from the
/// forecasts of the roots. Those come from the values before each origin alone, so its replayed errors are true ones.
/// </summary>
internal sealed class DriftingFit : PointFit
{
    /// <summary>The latest steps that are replayed. Each origin costs several decompositions.</summary>
    private const int MostReplayed = 300;

    /// <summary>A segment should hold two or three periods of every sinusoid.</summary>
    private static readonly int[] Segments = [15, 25, 41, 61, 97];

    private static readonly int[] Ranks = [2, 4];

    /// <summary>
    /// The orders, in multiples of the rank. A longer recurrence averages more noise, but lags the drift.
    /// </summary>
    private static readonly double[] Lengths = [1, 1.5, 3, 6];

    private readonly Candidate chosen;

    public DriftingFit(CompletedSeries series, SsaSettings settings)
        : base(series)
    {
        var validation = new Validation(series);
        List<double> values = [.. series.Values];
        Candidate[] candidates =
        [
            .. from rank in settings.Rank is { } given ? [given] : Ranks
            from segment in (settings.Segment ?? 2 * settings.Window) is { } given ? [given] : Segments
            let window = settings.Window ?? segment / 2
            where 2 * segment <= validation.Split && rank < window && rank <= (settings.Order ?? rank)
            let tracks = new RootTracks(values, segment, window, rank)
            from modulation in Enum.GetValues<Modulation>()
            from order in settings.Order is { } given ? [given] : Lengths.Select(length => (int)(length * rank))
            where order <= segment
            select new Candidate(tracks, modulation, order),
        ];
        if (candidates is [])
        {
            throw new UnsuitableHistoryException("the history is too short for the segment, rank and order");
        }

        double Error(Candidate each) =>
            validation.SquaredError((origin, ahead) => each.Forecast(values, origin, ahead));
        chosen = Validation.Choose(candidates, Error).Best;
        Warmup = Math.Max(Math.Max(values.Count / 2, chosen.Tracks.Segment), values.Count - MostReplayed);
        Reach = (values.Count - Warmup) / 2;
    }

    public override IReadOnlyList<Parameter> Parameters =>
        [
            new("segment", chosen.Tracks.Segment),
            new("window", chosen.Tracks.Window),
            new("rank", chosen.Tracks.Rank),
            new("order", chosen.Order),
            new("is_periodic", chosen.Modulation == Modulation.Periodic ? 1 : 0),
        ];

    protected override int Warmup { get; }

    protected override int Reach { get; }

    protected override IPointForecaster Start() => new Pass(chosen);

    /// <summary>
    /// The recurrence of least norm that has these roots and their conjugates, earliest weight first. It is the
    /// shortest w with Σ wₖ μᵏ = μᵐ for each root μ, where k runs from 0 and m is the order.
    /// </summary>
    internal static double[] Recurrence(Complex[] roots, int order)
    {
        var rows = new double[2 * roots.Length][];
        var targets = new double[rows.Length];
        for (var j = 0; j < roots.Length; j++)
        {
            var (real, imaginary, power) = (new double[order], new double[order], Complex.One);
            for (var k = 0; k < order; k++, power *= roots[j])
            {
                (real[k], imaginary[k]) = (power.Real, power.Imaginary);
            }

            (rows[2 * j], rows[(2 * j) + 1]) = (real, imaginary);
            (targets[2 * j], targets[(2 * j) + 1]) = (power.Real, power.Imaginary);
        }

        var (weights, shares) = (
            new double[order],
            new Cholesky(rows.Length, (i, j) => Lanes.Dot(rows[i], rows[j])).Solve(targets)
        );
        for (var i = 0; i < rows.Length; i++)
        {
            Lanes.AddScaled(rows[i], shares[i], weights);
        }

        return weights;
    }

    private sealed record Candidate(RootTracks Tracks, Modulation Modulation, int Order)
    {
        /// <summary>A forecast may leave the range of the latest values by this share of that range.</summary>
        private const double Overshoot = 0.25;

        public void Forecast(List<double> values, int origin, Span<double> ahead)
        {
            var from = Math.Max(0, origin - (2 * Tracks.Segment));
            var latest = values.GetRange(from, origin - from);
            if (Tracks.Before(origin, Modulation) is not { } drift)
            {
                ahead.Fill(latest.Average());
                return;
            }

            // Recurrences that are each stable can still grow when they follow one another.
            var (low, high) = (latest.Min(), latest.Max());
            (low, high) = (low - (Overshoot * (high - low)), high + (Overshoot * (high - low)));
            double[] signal = [.. latest.TakeLast(Order).Select(value => value - drift.Level), .. ahead];
            for (var h = 0; h < ahead.Length; h++)
            {
                // A recurrence spans its inputs and its output, so it takes the roots of their middle.
                var middle = origin + h - (Order / 2.0);
                var weights = Recurrence(Array.ConvertAll(drift.Roots, root => root(middle)), Order);
                ahead[h] = Math.Clamp(drift.Level + Lanes.Dot(weights, signal.AsSpan(h, Order)), low, high);
                signal[Order + h] = ahead[h] - drift.Level;
            }
        }
    }

    private sealed class Pass : IPointForecaster
    {
        private readonly List<double> values = [];
        private readonly Candidate own;

        public Pass(Candidate chosen) =>
            own = chosen with
            {
                Tracks = new RootTracks(values, chosen.Tracks.Segment, chosen.Tracks.Window, chosen.Tracks.Rank),
            };

        public void Observe(double value) => values.Add(value);

        public void Forecast(Span<double> ahead) => own.Forecast(values, values.Count, ahead);
    }
}
