using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Additive;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Core.Tests.Models;

namespace ServerlessForecast.Core.Tests.Covariates;

public class AdditiveKernelTests
{
    [Fact]
    public void TheInformationAndTheScores_AreThoseOfTheDenseCovariance()
    {
        var random = new Random(1);
        double[] means = [.. Enumerable.Range(0, 30).Select(_ => 1 + (9 * random.NextDouble()))];
        var counts = Array.ConvertAll(means, mean => Simulated.Draw(random, mean));
        SmoothTerm Term(int size) =>
            new(
                [.. means.Select(_ => Basis.Between((size - 1) * random.NextDouble(), random.NextSingle()))],
                SmoothTerm.RandomWalk(size, size, 1),
                1,
                false
            );
        SmoothTerm[] terms = [Term(4), Term(2), Term(5)];
        var errors = DayErrors.Start(counts, [.. Stretch.Split(30, i => i / 7)], means, new VarianceFunction(1.5, 0.1));

        var design = terms
            .Select(term => Matrix<double>.Build.Dense(30, term.Size, (i, j) => j == term.Rows[i].Index
                        ? term.Rows[i].Low
                    : j == term.Rows[i].Index + 1 ? term.Rows[i].High
                    : 0))
            .Aggregate((left, right) => left.Append(right));
        var precision = Matrix<double>
            .Build.Dense(30, 30, (i, j) =>
                (i == j ? 1 / errors.Weights[i] : 0) + (i / 7 == j / 7 ? errors.DayVariance : 0)
            )
            .Inverse();
        Fits.AssertClose(
            (design.Transpose() * precision * design).LowerTriangle().Enumerate(),
            Matrix<double>.Build.DenseOfArray(Information.Of(terms, errors)).LowerTriangle().Enumerate(),
            1e-9
        );
        Fits.AssertClose(
            precision * Vector<double>.Build.Dense(30, i => (counts[i] / means[i]) - 1),
            errors.Scores(means),
            1e-9
        );
    }
}
