using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Choice;

/// <summary>How the members of a choice did on some past values.</summary>
/// <param name="Products">
/// Σ (Fᵢ(k) − [y ≤ k]) (Fⱼ(k) − [y ≤ k]) over all values y and counts k. The diagonal holds each member's RPS, and a
/// mixture with weights w would have scored w′ · Products · w.
/// </param>
/// <param name="SquaredErrors">Each member's sum of squared errors.</param>
internal sealed record TrackRecord(int Values, Matrix<double> Products, Vector<double> SquaredErrors)
{
    public static TrackRecord operator +(TrackRecord a, TrackRecord b) =>
        new(a.Values + b.Values, a.Products + b.Products, a.SquaredErrors + b.SquaredErrors);

    /// <summary>The lowest RPS of any member.</summary>
    public double BestScore => Products.Diagonal().Minimum();

    /// <param name="outcomes">Each actual value, with every member's forecast of it.</param>
    public static TrackRecord Of(int members, IEnumerable<(double Actual, CountDistribution[] Forecasts)> outcomes)
    {
        using var products = new ErrorProducts(members);
        var (values, squares) = (0, new double[members]);
        foreach (var (actual, forecasts) in outcomes)
        {
            values++;
            products.Add(actual, forecasts);
            for (var i = 0; i < members; i++)
            {
                squares[i] += (forecasts[i].Mean - actual) * (forecasts[i].Mean - actual);
            }
        }

        return new TrackRecord(
            values,
            Matrix<double>.Build.DenseOfArray(products.Total()),
            Vector<double>.Build.Dense(squares)
        );
    }

    /// <summary>The record of some of the members.</summary>
    public TrackRecord Among(int[] members) =>
        new(
            Values,
            Matrix<double>.Build.Dense(members.Length, members.Length, (i, j) => Products[members[i], members[j]]),
            Vector<double>.Build.Dense(members.Length, i => SquaredErrors[members[i]])
        );

    /// <summary>The weights w with the lowest w′ · Products · w + penalty · |w − prior|².</summary>
    public double[] BestMixture(double[] prior, double penalty)
    {
        // Member 0 takes what the others leave, so the rest lie between 0 and a sum of 1.
        var others = Products.RowCount - 1;
        if (others == 0 || penalty == 0)
        {
            return prior;
        }

        var scaled = (Products / penalty) + Matrix<double>.Build.DenseIdentity(others + 1);
        var slope = Vector<double>.Build.Dense(others, i => scaled[0, 0] - scaled[0, i + 1] + prior[i + 1] - prior[0]);
        var curvature = Matrix<double>.Build.Dense(others, others, (i, j) =>
            scaled[i + 1, j + 1] - scaled[0, i + 1] - scaled[0, j + 1] + scaled[0, 0]
        );
        var space = ParameterSpace.Box(others, 0, 1) with { SumFrom = 0, SumLimit = 1 };
        var best = ConstrainedNewton.MaximiseQuadratic(slope, curvature, space);
        return [Math.Max(0, 1 - best.Sum()), .. best];
    }

    public double[] BestMember()
    {
        var best = Products.Diagonal().MinimumIndex();
        return [.. Enumerable.Range(0, Products.RowCount).Select(i => i == best ? 1.0 : 0)];
    }

    public double[] ByInverseError()
    {
        var weights = new double[SquaredErrors.Count];
        int[] order = [.. Enumerable.Range(0, weights.Length).OrderBy(i => SquaredErrors[i])];
        var (first, second) = (order[0], order[Math.Min(1, order.Length - 1)]);
        var (lower, higher) = (Math.Sqrt(SquaredErrors[first]), Math.Sqrt(SquaredErrors[second]));
        weights[first] = higher == 0 ? 0.5 : higher / (lower + higher);
        weights[second] += 1 - weights[first];
        return weights;
    }
}
