using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;
using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Counts;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;
using Vector = System.Numerics.Vector;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>The fast paths of the count models, each against a plain form of its formula.</summary>
public class CountKernelTests
{
    private static readonly double[] Counts = Simulated.WithOutages(Simulated.Ramp(1, 603));

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 3)]
    [InlineData(4, 4)]
    public void Acp_MatchesThePlainRecursionAndItsDifferences(int p, int q)
    {
        double[] point = [0.2, .. Enumerable.Range(1, p + q).Select(i => 0.3 / i)];
        var recursion = new AcpRecursion(Simulated.Hourly(Counts), 1, 1).WithOrder(p, q);
        double[] Moved(int moved, double by) => AcpMeans([.. point.Select((x, i) => i == moved ? x + by : x)], p);
        var means = AcpMeans(point, p);
        var slopes = point.Select((_, i) => Moved(i, 1e-6).Zip(Moved(i, -1e-6), (a, b) => (a - b) / 2e-6).ToArray());
        double Sum(Func<int, double> term) => Counts.Select((y, t) => double.IsNaN(y) ? 0 : term(t)).Sum();

        var at = recursion.Expand(point);

        Fits.AssertClose(means, recursion.Means(point).ToArray(), 1e-12);
        Fits.AssertClose(slopes.Select(a => Sum(t => a[t] * ((Counts[t] / means[t]) - 1))), at.Gradient, 1e-5);
        Fits.AssertClose(
            from a in slopes
            from b in slopes
            select Sum(t => a[t] * b[t] / means[t]),
            at.Information.Cast<double>(),
            1e-4
        );
        Assert.All([0, 1e-7, 0.4], dispersion =>
            Assert.Equal(
                Sum(t => CountLikelihood.LogProbability(Counts[t], means[t], dispersion)),
                recursion.LogLikelihood(point, dispersion),
                1e-9
            )
        );
    }

    [Theory]
    [InlineData(new[] { 0.7, 0.4 })]
    [InlineData(new[] { 0.05, 0.6, 0 })]
    [InlineData(new[] { 2, 0.3, 0.25, 0.1, 0.3 })]
    public void InarConvolution_MatchesTheContourIntegral(double[] parameters)
    {
        var (order, random) = (parameters.Length - 1, new Random(2));
        var (contour, convolution) = (new InarTransition(order), new InarConvolution(parameters));
        var (first, second) = (new Vector<double>[order + 1], new Vector<double>[(order + 1) * (order + 1)]);
        static double[] Flat(params Vector<double>[] vectors) =>
            [.. vectors.SelectMany(vector => Enumerable.Range(0, Vector<double>.Count).Select(lane => vector[lane]))];
        for (var count = 0; count <= InarConvolution.Largest; count++)
        {
            Vector<double>[] lagged =
            [
                .. parameters[1..].Select(_ => new Vector<double>([.. Flat(first[0]).Select(_ => random.Next(12))])),
            ];

            var logs = convolution.LogProbabilities(count, lagged, first, second);

            var expected = contour.LogProbabilities(Vector.Create((double)count), lagged, parameters);
            Fits.AssertClose(Flat(expected), Flat(logs), 1e-9);
            Assert.Equal(Flat([.. contour.First, .. contour.Second]), Flat([.. first, .. second]), (a, b) =>
                Math.Abs(a - b) <= 1e-7 * (1 + Math.Abs(a))
            );
        }
    }

    [Fact]
    public void InarSample_SumsEveryTransitionOnce()
    {
        // Small counts, those of the contour integral, and some that are too large to be merged.
        double[] counts =
        [
            .. Counts.Select(
                (count, t) =>
                    count
                    * (
                        t < 300 ? 1
                        : t < 520 ? 7
                        : 3000
                    )
            ),
        ];
        double[] point = [0.8, 0.3, 0.2];
        double[] terms =
        [
            .. from t in Enumerable.Range(3, counts.Length - 3)
            where !counts.AsSpan(t - 3, 4).Contains(double.NaN)
            select new InarTransition(2).LogProbability(counts[t], [counts[t - 1], counts[t - 2]], point),
        ];

        var sample = new InarSample(Simulated.Hourly(counts), 3).OfOrder(2);

        Assert.Equal(terms.Length, sample.Terms);
        Assert.Equal(terms.Sum(), sample.Expand(point).Value, 1e-6);
    }

    [Theory]
    [InlineData(new[] { 0.5 })]
    [InlineData(new[] { 0.6, 0.1, 0.4, 0.3 })]
    public void InmaFilter_MatchesTheRegressionOnAllEarlierCounts(double[] thetas)
    {
        var process = InmaProcess.Matching(thetas, 1.2, 3);
        double Covariance(int s, int t) =>
            (process.ArrivalVariance * process.Thetas.Zip(process.Thetas.Skip(Math.Abs(s - t)), (a, b) => a * b).Sum())
            + (s == t ? process.ThinningVariance : 0);

        var (means, variances) = process.Filter(Counts);

        Assert.All([1, 35, 37, 38, 149, 151, 153, 200, 251, 256], t =>
        {
            int[] seen = [.. Enumerable.Range(0, t).Where(s => !double.IsNaN(Counts[s]))];
            var across = DenseVector.Create(seen.Length, i => Covariance(seen[i], t));
            var among = DenseMatrix.Create(seen.Length, seen.Length, (i, j) => Covariance(seen[i], seen[j]));
            var slopes = among.Solve(across);
            Assert.Equal(1.2 + slopes.Select((slope, i) => slope * (Counts[seen[i]] - 1.2)).Sum(), means[t], 1e-10);
            Assert.Equal(3 - (slopes * across), variances[t], 1e-10);
        });
    }

    [Fact]
    public void SeasonalForecast_IsThePredictionOfAnOutage()
    {
        var series = Simulated
            .Hourly(Simulated.WithOutages(Simulated.Ramp(3, 9200)))
            .With(
                [new(new LocalDate(2024, 2, 5), "Fair"), new(new LocalDate(2025, 1, 21), "Fair")],
                [new Covariate("rain", Enumerable.Range(0, 9400).Select(t => (double?)(t / 24 % 5)))]
            );
        var fit = new SeasonalNb().Fit(series);

        Assert.Equal(
            fit.Predict(series.Extend(168), series.Length).Select(each => (each.Mean, each.Variance)),
            fit.Forecast(168).Select(each => (each.Mean, each.Variance))
        );
    }

    private static double[] AcpMeans(double[] point, int p)
    {
        var (start, means) = (point[0] / (1 - point[1..].Sum()), new double[Counts.Length]);
        double Mean(int t) => t < 0 ? start : means[t];
        double Input(int t) => t < 0 || double.IsNaN(Counts[t]) ? Mean(t) : Counts[t];
        for (var t = 0; t < means.Length; t++)
        {
            means[t] = point
                .Select(
                    (x, i) =>
                        x
                        * (
                            i == 0 ? 1
                            : i <= p ? Input(t - i)
                            : Mean(t - i + p)
                        )
                )
                .Sum();
        }

        return means;
    }
}
