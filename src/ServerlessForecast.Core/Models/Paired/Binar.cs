using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Paired;

/// <summary>
/// The bivariate INAR(1) forecast around seasonal means. Of the history's partners it takes the one whose last
/// deviation most clearly predicts the series' next, or none.
/// </summary>
/// <remarks>The constants of this folder are judgements, not fitted to data.</remarks>
internal sealed class Binar(ModelOptions options) : IForecastModel
{
    /// <summary>Ten for each of the two weights.</summary>
    private const int LeastSharedSteps = 20;

    private readonly PairingRule? pairing = options.Choice<PairingRule>("pairing");

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var seasonal = new SeasonalMeans(history);
        var own = Deviations.Of(history, seasonal, history);
        var best = history
            .Partners.Where(partner => UnsuitableHistoryException.WhyNoDynamics(partner.Counts) is null)
            .Select(partner => Candidate.Of(partner, own, history))
            .Where(candidate => candidate.Row.Terms >= LeastSharedSteps)
            .MaxBy(candidate => candidate.ZScore);

        // The BIC's penalty for one more weight, raised because the best of several candidates is taken.
        if (
            best is not null
            && (
                (pairing is { } asked ? asked == PairingRule.Always : history.Partners[0].IsNamed)
                || best.ZScore * best.ZScore > Math.Log(best.Row.Terms) + (2 * Math.Log(history.Partners.Count))
            )
        )
        {
            return new Fitted(history, seasonal, PairProcess.Estimate(best.Row, own, best.Deviations), best);
        }

        return LagRow.Estimate(own, null) is { Terms: >= LeastSharedSteps / 2 } row
            ? new Fitted(history, seasonal, PairProcess.Alone(row), null)
            : throw new UnsuitableHistoryException($"fewer than {LeastSharedSteps / 2} counts follow another");
    }

    private sealed record Candidate(string Site, SeasonalMeans Seasonal, Deviations Deviations, LagRow Row)
    {
        /// <summary>The weight of the partner's lag, in standard errors.</summary>
        public double ZScore => Row.Cross / Row.CrossError ?? 0;

        public static Candidate Of(Partner partner, Deviations own, CountSeries history)
        {
            var seasonal = new SeasonalMeans(partner.Counts);
            var deviations = Deviations.Of(partner.Counts, seasonal, history);
            return new Candidate(partner.Site, seasonal, deviations, LagRow.Estimate(own, deviations));
        }
    }

    private sealed class Fitted(CountSeries history, SeasonalMeans seasonal, PairProcess process, Candidate? partner)
        : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("rho_11", process.First.Own, process.First.OwnError),
                .. partner is null
                    ? []
                    : new Parameter[]
                    {
                        new("rho_12", process.First.Cross, process.First.CrossError),
                        new("rho_21", process.Second.Cross, process.Second.CrossError),
                        new("rho_22", process.Second.Own, process.Second.OwnError),
                        new("correlation", process.Correlation),
                        new($"partner_{partner.Site}", partner.ZScore),
                    },
                new("dispersion", process.First.Dispersion),
            ];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var theirs = series.Partners.FirstOrDefault(each => each.Site == partner?.Site)?.Counts;
            return process.Predict(
                Deviations.Of(series, seasonal, series),
                Deviations.Of(theirs, partner?.Seasonal ?? seasonal, series),
                first
            );
        }
    }
}
