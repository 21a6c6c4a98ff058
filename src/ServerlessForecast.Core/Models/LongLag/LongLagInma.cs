using ServerlessForecast.Core.Models.Counts;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.LongLag;

/// <summary>
/// An INMA whose weights follow a <see cref="ThinningCurve"/>, as Afrifa-Yamoah and Mueller (2022) propose in their
/// discussion. The curve has the least squared one-step errors. Those are taken from the history's autocorrelations,
/// so the search does not pass over the counts, and uses only pairs that were both observed.
/// </summary>
/// <remarks>The constants bound the cost or are judgements. None was fitted to data.</remarks>
internal sealed class LongLagInma(ModelOptions options) : IForecastModel
{
    /// <summary>A week of five-minute steps. The search's cost grows with the square of the lags.</summary>
    private const int MostLags = 2016;

    /// <summary>A longer lag has too few pairs for its autocorrelation.</summary>
    private const int StepsPerLag = 3;

    // When a search ends. Each evaluation costs a Durbin–Levinson recursion over all lags.
    private const double Tolerance = 1e-7;
    private const int MostEvaluations = 300;

    /// <summary>The errors have a valley for short bursts, and another for counts that follow the clock.</summary>
    private static readonly double[][] Starts =
    [
        [0.4, 0.5, 0.05, 0.5, 0.5],
        [0.2, 0.3, 0.3, 0.9, 0.15],
    ];

    private readonly int? wantedLags = options.Whole("lags", 1, MostLags);

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var (interval, summary) = (history.Grid.Interval, history.Summary);
        var lags = Math.Min(wantedLags ?? Math.Min(interval.Season, MostLags), summary.Observed / StepsPerLag);
        double[] correlations = [.. Correlogram.Of(history, lags).Autocorrelations];
        InmaProcess Process(double[] point) =>
            InmaProcess.Matching(
                ThinningCurve.Of(point).Weights(lags, interval.ShortSeason)[1..],
                summary.Mean,
                summary.Variance
            );
        double SquaredError(double[] point)
        {
            var predictor = LagPolynomial.FromAutocovariances(Covariances(Process(point)), lags).Weights;
            var products = LinearPrediction.LaggedProducts([-1, .. predictor]);
            return products[0] + (2 * Lanes.Dot(products.AsSpan(1), correlations));
        }

        var space = ThinningCurve.Space;
        var best = Starts
            .Select(start =>
                BoxSearch.Minimise(SquaredError, start, space.Lower, space.Upper, Tolerance, MostEvaluations)
            )
            .MinBy(SquaredError)!;
        return new Fitted(CompletedSeries.Of(history), ThinningCurve.Of(best), Process(best));
    }

    /// <summary>From lag 0. The thinnings are independent, so their noise adds to the variance alone.</summary>
    private static double[] Covariances(InmaProcess process)
    {
        var covariances = Array.ConvertAll(LinearPrediction.LaggedProducts(process.Thetas), product =>
            process.ArrivalVariance * product
        );
        covariances[0] += process.ThinningVariance;
        return covariances;
    }

    private sealed class Fitted(CompletedSeries series, ThinningCurve curve, InmaProcess process) : PointFit(series)
    {
        private readonly double[] responses = LinearPrediction.Responses(Covariances(process));

        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("q", process.Thetas.Length - 1),
                new("lambda", process.Lambda),
                new("arrival_variance", process.ArrivalVariance),
                new("echo", curve.Echo),
                new("echo_decay", curve.EchoDecay),
                new("return", curve.Return),
                new("return_decay", curve.ReturnDecay),
                new("width", curve.Width),
                .. process.Thetas.Select((theta, i) => new Parameter($"theta_{i}", theta)).Skip(1),
            ];

        protected override IPointForecaster Start() => new Pass(responses, process.Mean);
    }

    private sealed class Pass(double[] responses, double mean) : IPointForecaster
    {
        /// <summary>A linear prediction can fall below zero, but a count is never impossible.</summary>
        private const double LeastShare = 0.02;

        /// <summary>What the errors so far add to each coming count.</summary>
        private readonly double[] echoes = new double[responses.Length + 1];

        public void Observe(double value)
        {
            var error = value - mean - echoes[0];
            echoes.AsSpan(1).CopyTo(echoes);
            Lanes.AddScaled(responses, error, echoes.AsSpan(..^1));
        }

        public void Forecast(Span<double> ahead)
        {
            for (var h = 0; h < ahead.Length; h++)
            {
                ahead[h] = Math.Max(LeastShare * mean, mean + echoes[Math.Min(h, responses.Length)]);
            }
        }
    }
}
