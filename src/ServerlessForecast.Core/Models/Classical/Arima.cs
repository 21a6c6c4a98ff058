using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// Seasonal ARIMA, chosen as Hyndman and Khandakar (2008) do: the differences by tests, and then the orders by steps
/// from one to its neighbours while the AICc falls.
/// </summary>
/// <remarks>
/// The constants of this folder follow the cited sources where they say so. The rest bound the cost or are judgements.
/// </remarks>
internal sealed class Arima : IClassicalMethod
{
    // The limits of Hyndman and Khandakar's search.
    private const int MaxOrder = 5;
    private const int MaxSeasonalOrder = 2;

    /// <summary>The most values on which orders are compared by the exact likelihood.</summary>
    private const int ExactSearch = 150;

    /// <summary>The most values on which the chosen order is estimated by it.</summary>
    private const int ExactFit = 1000;

    /// <summary>Orders are compared on the latest values only: this many, or some seasons if that is more.</summary>
    private const int Recent = 2000;

    /// <summary>A longer season costs too much, and is modelled only if it is asked for.</summary>
    private const int LongestPeriod = 350;

    /// <summary>Enough cycles to compare seasonal orders on.</summary>
    private const int RecentSeasons = 12;

    // In log-likelihood. Comparing orders needs less precision than the final fit, and so does a long series.
    private const double ExactTolerance = 1e-6;
    private const double ConditionalTolerance = 0.01;
    private const double SearchTolerance = 0.02;

    /// <summary>A second start, near the other end of a ridge.</summary>
    private const double FarPartial = 0.8;

    /// <summary>A root nearer the unit circle makes a fit numerically unstable.</summary>
    private const double LeastRootModulus = 1.01;

    /// <summary>A short series gets lower orders, so that each weight rests on some values.</summary>
    private const int ValuesPerTerm = 10;

    private readonly int? p;
    private readonly int? d;
    private readonly int? q;
    private readonly int? seasonalP;
    private readonly int? seasonalD;
    private readonly int? seasonalQ;
    private readonly int? askedPeriod;
    private readonly ConstantTerm constant;

    /// <param name="isSeasonal">Whether the options of a season are offered.</param>
    public Arima(ModelOptions options, bool isSeasonal)
    {
        p = options.Whole("p", 0, MaxOrder);
        d = options.Whole("d", 0, 2);
        q = options.Whole("q", 0, MaxOrder);
        constant = options.Choice("constant", ConstantTerm.Auto);
        if (isSeasonal)
        {
            seasonalP = options.Whole("seasonalP", 0, MaxSeasonalOrder);
            seasonalD = options.Whole("seasonalD", 0, 1);
            seasonalQ = options.Whole("seasonalQ", 0, MaxSeasonalOrder);
            askedPeriod = options.Whole("period", 1, 2016);
        }
    }

    public IClassicalEstimate Estimate(Observations data)
    {
        var period = data.PeriodsSeen(cycles: 3, askedPeriod)
            .FirstOrDefault(each => each <= (askedPeriod ?? LongestPeriod), 1);
        if (period == 1 && (seasonalP > 0 || seasonalD > 0 || seasonalQ > 0))
        {
            throw new UnsuitableHistoryException("fewer than 3 seasons were observed");
        }

        List<int> lags = [];
        void Difference(int lag)
        {
            lags.Add(lag);
            data = data.Difference(lag);
        }

        if (period > 1 && (seasonalD is null ? Differencing.IsStronglySeasonal(data.Values, period) : seasonalD == 1))
        {
            Difference(period);
        }

        for (
            var done = 0;
            d is null ? lags.Count < 2 && Differencing.RejectsStationarity(data.Values) : done < d;
            done++
        )
        {
            Difference(1);
        }

        var recent = data.Skip(data.Values.Length - LengthHolding(data, Math.Max(Recent, RecentSeasons * period)));
        var chosen = Choose(recent, period, mayHaveMean: lags.Count < 2);
        var isExact = data.Values.Length <= ExactFit;
        var search = new ArmaSearch(data, period, isExact);
        var fit = search.Fit(chosen.Order, chosen, tolerance: isExact ? ExactTolerance : ConditionalTolerance);
        if (isExact && fit.Order is { P: > 0, Q: > 0 })
        {
            // Factors that nearly cancel form a ridge, which often has a second peak at its other end. One that
            // lies on the unit circle only undoes a difference.
            double[] point = [.. fit.Point];
            point[0] = point[fit.Order.P] = point[0] > 0 ? -FarPartial : FarPartial;
            var other = search.Fit(fit.Order, fit with { Point = point }, tolerance: ExactTolerance);
            var isSound = !IsFragile(other.Process) && !LagPolynomial.HasRootWithin(other.Process.Ma, LeastRootModulus);
            fit = isSound && other.Likelihood.Aic < fit.Likelihood.Aic ? other : fit;
        }

        return double.IsFinite(Gaussian.Aicc(fit.Likelihood))
            ? new ArimaEstimate(fit, lags, search)
            : throw new UnsuitableHistoryException("no order of ARIMA could be estimated");
    }

    /// <summary>The length of the shortest end of a series that holds this many observed values, if any does.</summary>
    private static int LengthHolding(Observations data, int observed)
    {
        var length = observed;
        for (var i = data.Gaps.Length - 1; i >= 0 && data.Gaps[i] >= data.Values.Length - length; i--)
        {
            length++;
        }

        return Math.Min(length, data.Values.Length);
    }

    private static IEnumerable<ArmaOrder> Neighbours(ArmaOrder order)
    {
        (int Ar, int Ma)[] moves = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (1, 1)];
        return
        [
            .. moves.Select(move =>
                order with
                {
                    SeasonalP = order.SeasonalP + move.Ar,
                    SeasonalQ = order.SeasonalQ + move.Ma,
                }
            ),
            .. moves.Select(move => order with { P = order.P + move.Ar, Q = order.Q + move.Ma }),
            order with
            {
                HasMean = !order.HasMean,
            },
        ];
    }

    /// <summary>Several roots near the unit circle let a short series' noise pass for a cycle.</summary>
    private static bool IsFragile(Arma process) =>
        new[] { process.Ar, process.Ma, process.SeasonalAr, process.SeasonalMa }.Any(factor =>
            factor.Length > 1 && LagPolynomial.HasRootWithin(factor, LeastRootModulus)
        );

    private ArmaFit Choose(Observations data, int period, bool mayHaveMean)
    {
        var search = new ArmaSearch(data, period, isExact: data.Values.Length <= ExactSearch);
        var most = Math.Min(MaxOrder, data.Observed / ValuesPerTerm);
        var mostSeasonal = period == 1 ? 0 : Math.Min(period > 12 ? 1 : MaxSeasonalOrder, data.Observed / (3 * period));

        // Counts that are not differenced have a mean above zero, so a model without one would forecast them all low.
        var needsMean = data.Values.Min() >= 0;
        ArmaOrder Allowed(ArmaOrder order) =>
            new(
                p ?? Math.Clamp(order.P, 0, most),
                q ?? Math.Clamp(order.Q, 0, most),
                seasonalP ?? Math.Clamp(order.SeasonalP, 0, mostSeasonal),
                seasonalQ ?? Math.Clamp(order.SeasonalQ, 0, mostSeasonal),
                constant == ConstantTerm.Auto
                    ? mayHaveMean && (order.HasMean || needsMean)
                    : constant == ConstantTerm.With
            );

        HashSet<ArmaOrder> tried = [];
        var (best, least) = ((ArmaFit?)null, double.PositiveInfinity);
        bool Improves(ArmaOrder order)
        {
            if (!tried.Add(order) || data.Observed <= order.Size + 2)
            {
                return false;
            }

            var fit = search.Fit(order, best, tolerance: SearchTolerance);
            var isRefused = best is not null && data.Values.Length <= ExactFit && IsFragile(fit.Process);
            var aicc = isRefused ? double.PositiveInfinity : Gaussian.Aicc(fit.Likelihood);
            (best, least) = aicc < least ? (fit, aicc) : (best, least);
            return best == fit;
        }

        ArmaOrder[] starts =
        [
            new(0, 0, 0, 0, true),
            new(1, 0, 1, 0, true),
            new(0, 1, 0, 1, true),
            new(1, 1, 1, 1, true),
        ];
        foreach (var order in starts)
        {
            Improves(Allowed(order));
        }

        for (var hasMoved = best is not null; hasMoved;)
        {
            hasMoved = Neighbours(best!.Order).Select(Allowed).Any(Improves);
        }

        return best ?? throw new UnsuitableHistoryException("no order of ARIMA could be estimated");
    }
}
