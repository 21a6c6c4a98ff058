using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>Some sinusoids with what they leave of a sample, and the least-squares steps from there.</summary>
internal sealed class SinusoidFit(SpectralSample sample, FrequencyRange range, Sinusoid[] terms)
{
    /// <summary>A standard normal prior on each coefficient keeps those of nearly dependent waves finite.</summary>
    private const double Ridge = 1;

    /// <summary>
    /// The most that a step may move a coefficient, or the phase at either end, since both are not linear.
    /// </summary>
    private const double LongestMove = 1;

    /// <summary>A step that lowers χ² by less is well within the estimates' errors.</summary>
    private const double Settled = 0.5;

    /// <summary>A guard on the cost of Gauss–Newton steps that do not settle.</summary>
    private const int MostSteps = 8;

    private readonly Dictionary<double, double[][]> columns = [];

    public Sinusoid[] Terms => terms;

    public WorkingResiduals Residuals => field ??= new WorkingResiduals(sample, terms, 1 / range.Lowest);

    /// <summary>The errors with the sinusoids put back: what a regression on other frequencies must explain.</summary>
    private double[] Targets =>
        field ??= [.. Residuals.Whiten(Sinusoid.Sum(terms, sample.Times)).Zip(Residuals.Errors, (a, b) => a + b)];

    /// <summary>The χ² that some frequencies explain together.</summary>
    public double Explained(IEnumerable<double> frequencies) =>
        frequencies.SelectMany(ColumnsOf).ToArray() is { Length: > 0 } all ? Regress(all, Targets).Gain : 0;

    /// <summary>
    /// What one term explains beyond the others, on the scale of a <see cref="Periodogram"/>. Noise that is as the
    /// weights say has a mean χ² of 2, and a mean power of the two columns' squared lengths.
    /// </summary>
    public double PowerOf(Sinusoid term)
    {
        double[] all = [.. terms.Select(each => each.Frequency)];
        var gain = Explained(all) - Explained(all.Where(frequency => frequency != term.Frequency));
        return gain / 2 * ColumnsOf(term.Frequency).Sum(column => Lanes.Dot(column, column));
    }

    /// <summary>
    /// A term's amplitude in the half of the evidence that shows it less, as a share of the fitted one.
    /// </summary>
    public double LesserShare(Sinusoid term)
    {
        var wave = Residuals.Whiten(Sinusoid.Sum([term], sample.Times));
        var (half, middle) = (Lanes.Dot(wave, wave) / 2, 0);
        for (var sum = 0.0; sum < half && middle < wave.Length; middle++)
        {
            sum += wave[middle] * wave[middle];
        }

        double Share(Range rows) => 1 + (Lanes.Dot(wave.AsSpan(rows), Residuals.Errors.AsSpan(rows)) / half);
        return Math.Min(Share(..middle), Share(middle..));
    }

    /// <summary>
    /// The fit with other frequencies. Every amplitude, phase and frequency is then estimated again with the others, by
    /// the Gauss–Newton method, so that no peak is left to leak into its neighbours.
    /// </summary>
    public SinusoidFit With(double[] frequencies)
    {
        var weights = frequencies is [] ? [] : Regress([.. frequencies.SelectMany(ColumnsOf)], Targets).Weights;
        var fit = new SinusoidFit(
            sample,
            range,
            [.. frequencies.Select((frequency, j) => new Sinusoid(frequency, weights[2 * j], weights[(2 * j) + 1]))]
        );
        for (var (step, gain) = (0, double.MaxValue); step < MostSteps && gain > Settled && weights is not []; step++)
        {
            (fit, gain) = fit.Step();
        }

        return fit;
    }

    private static (double[] Weights, double Gain) Regress(double[][] columns, double[] targets)
    {
        var weights = new NormalEquations(columns, targets).Solve(Ridge);
        return (weights, columns.Select((column, j) => weights[j] * Lanes.Dot(column, targets)).Sum());
    }

    private (SinusoidFit Fit, double Gain) Step()
    {
        // The third column of a term is the change with its phase at the sample's end.
        var reach = sample.Span / 2.0;
        double[] Drift(Sinusoid term) =>
            Residuals.Whiten([
                .. Sinusoid
                    .Sum([new Sinusoid(term.Frequency, term.Sine, -term.Cosine)], sample.Times)
                    .Select((slope, i) => slope * sample.Times[i] / reach),
            ]);
        var (moves, gain) = Regress(
            [.. terms.SelectMany(term => ColumnsOf(term.Frequency).Append(Drift(term)))],
            Residuals.Errors
        );
        var length = Math.Min(1, LongestMove / moves.Max(Math.Abs));
        Sinusoid Moved(Sinusoid term, double[] move) =>
            new(
                term.Frequency + (length * move[2] / (Math.Tau * reach)),
                term.Cosine + (length * move[0]),
                term.Sine + (length * move[1])
            );
        return (new SinusoidFit(sample, range, [.. terms.Zip(moves.Chunk(3), Moved)]), gain);
    }

    private double[][] ColumnsOf(double frequency)
    {
        if (!columns.TryGetValue(frequency, out var pair))
        {
            var (cosines, sines) = Sinusoid.Waves(frequency, sample.Times);
            columns[frequency] = pair = [Residuals.Whiten(cosines), Residuals.Whiten(sines)];
        }

        return pair;
    }
}
