using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Tests.Models;

namespace ServerlessForecast.Core.Tests.Numerics;

/// <summary>Compares the recursions with the plain formulas for a conditional normal distribution.</summary>
public class LevelSmootherTests
{
    private const double None = double.PositiveInfinity;

    private static readonly Autoregression[] Parts =
    [
        new(1, 2),
        new(0.95, 0.4),
        new(0.5, 0.1),
        new(0.8, 0.3, [1, -1, 0, 2, 0.5, 0, 1, 0.3, -2]),
        new(1, 0.2, [0.5, 1, 1, 0, -1, 2, 0.3, 0, 1]),
    ];
    private static readonly double[] Noise = [None, 0.2, 0.5, None, None, None, 0.05, 0.3, None];
    private static readonly double[] Observations = [0, 1.2, 0.7, 0, 0, 0, -0.4, 0.1, 0];

    private static readonly Matrix<double> Prior = Matrix<double>.Build.Dense(9, 9, (s, t) =>
        Parts.Sum(part =>
            part.Variance * Math.Pow(part.Persistence, Math.Abs(s - t)) * (part.Loadings?[s] * part.Loadings?[t] ?? 1)
        )
    );

    private static readonly Matrix<double> Precisions = Matrix<double>.Build.DenseDiagonal(9, 9, t => 1 / Noise[t]);
    private static readonly Matrix<double> Posterior = (Prior.Inverse() + Precisions).Inverse();

    [Fact]
    public void MeansAndVariances_AreThoseOfTheConditionalNormal()
    {
        var smoother = new LevelSmoother(Parts, Noise);

        Fits.AssertClose(
            Posterior * Precisions * Vector<double>.Build.Dense(Observations),
            smoother.Means(Observations),
            1e-10
        );
        Fits.AssertClose(Posterior.Diagonal(), smoother.Variances(), 1e-10);
    }

    [Fact]
    public void TheLikelihood_IsThatOfTheObservedTimes()
    {
        int[] seen = [1, 2, 6, 7];
        var covariance = Matrix<double>.Build.Dense(4, 4, (i, j) =>
            Prior[seen[i], seen[j]] + (i == j ? Noise[seen[i]] : 0)
        );
        var values = Vector<double>.Build.Dense(4, i => Observations[seen[i]]);

        Assert.Equal(
            -(Math.Log(covariance.Determinant()) + (values * covariance.Solve(values))) / 2,
            new LevelSmoother(Parts, Noise).LogLikelihood(Observations),
            1e-10
        );
    }

    [Fact]
    public void Draws_HaveTheJointVariance()
    {
        var (smoother, random) = (new LevelSmoother(Parts, Noise), new Random(1));

        var variance = Enumerable.Range(0, 20_000).Average(_ => Math.Pow(smoother.DrawErrors(random).Sum(), 2));

        Assert.Equal(1, variance / Posterior.Enumerate().Sum(), 0.03);
    }
}
