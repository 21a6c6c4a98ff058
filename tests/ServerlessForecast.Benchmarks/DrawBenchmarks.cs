using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Benchmarks;

/// <summary>The draws behind one filled count, by <see cref="Deviates"/> and by MathNet.</summary>
public class DrawBenchmarks
{
    private const double Variance = 0.3;

    private readonly Random random = new(1);

    [Params(0.3, 20)]
    public double Mean { get; set; }

    [Benchmark(Baseline = true)]
    public double ByMathNet() =>
        Normal.Sample(random, 0, 1) + Poisson.Sample(random, Mean * Gamma.Sample(random, 1 / Variance, 1 / Variance));

    [Benchmark]
    public double ByDeviates() =>
        Deviates.Normal(random) + Deviates.Poisson(random, Mean * Deviates.Gamma(random, Variance));
}
