namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>
/// Anti-leakage least-squares spectral analysis (Ghaderpour and others 2023): take the strongest peak, estimate it
/// again with all that were taken before, and go on while the next is significant.
/// </summary>
internal sealed class FrequencySearch(SpectralSample sample)
{
    /// <summary>Fewer steps or events give too few frequencies to measure the noise by.</summary>
    private const int LeastRows = 40;

    /// <summary>With fewer seasons, the profile takes up much of any cycle and leaves ghosts of it.</summary>
    private const int LeastSeasons = 4;

    /// <summary>A broad hump may top the list and fail, so this many peaks are tried in each round.</summary>
    private const int Tries = 3;

    /// <summary>A cycle must have this share of its amplitude in each half of the sample, or it came and went.</summary>
    private const double LeastShare = 0.4;

    /// <summary>The cycles over the sample by which a beat may miss its frequency: some three standard errors.</summary>
    private const double BeatLeeway = 0.5;

    /// <summary>A difference in χ² of three standard deviations. A smaller one does not settle a choice.</summary>
    private const double Decisive = 9;

    private readonly FrequencyRange range = new(sample);

    /// <returns>The strongest first.</returns>
    public Sinusoid[] Find(int most)
    {
        if (
            sample.Counts.Count(count => count > 0) < LeastRows
            || sample.Days.Length * sample.DayLength < LeastSeasons * sample.Interval.Season
        )
        {
            return [];
        }

        var fit = new SinusoidFit(sample, range, []);
        var (shifts, spectrum) = (range.Shifts(fit.Residuals.Weights), SpectrumOf(fit));
        for (var round = 0; round < 2 * most && fit.Terms.Length < most; round++)
        {
            if (Extended(fit, spectrum, shifts) is not { } larger)
            {
                break;
            }

            (fit, spectrum) = larger;
            if (Revised(fit, shifts) is { } revised)
            {
                (fit, spectrum) = (revised, SpectrumOf(revised));
            }
        }

        return [.. fit.Terms.Select(term => WithAlias(fit, term, shifts)).OrderByDescending(term => term.Amplitude)];
    }

    private static double[] Others(SinusoidFit fit, Sinusoid? term) =>
        [.. fit.Terms.Where(other => other != term).Select(other => other.Frequency)];

    private Periodogram SpectrumOf(SinusoidFit fit) => new(sample, range, fit.Residuals.Scores());

    /// <summary>The fit with one more sinusoid, if one is significant beside the noise that is left without it.</summary>
    private (SinusoidFit, Periodogram)? Extended(SinusoidFit fit, Periodogram spectrum, double[] shifts)
    {
        var taken = Others(fit, null);

        var peaks = spectrum
            .Peaks()
            .Where(peak => IsFree(peak, taken))
            .Take(Tries)
            .Select(peak => (Aliases(fit, peak, taken, shifts)[0].Frequency, sample.Span, double.PositiveInfinity));

        // A tide's beat against the day is the cycle of spring tides. Its frequency is known, so it needs less proof.
        var beats = taken
            .Select(range.FromDay)
            .Where(beat => IsFree(beat, taken))
            .Select(beat => (beat, taken.Length, BeatLeeway / sample.Span));
        foreach (var (frequency, trials, leeway) in peaks.Concat(beats))
        {
            var larger = fit.With([.. taken, frequency]);
            var added = larger.Terms[^1];
            if (
                Math.Abs(added.Frequency - frequency) <= leeway
                && IsFree(added.Frequency, taken)
                && larger.LesserShare(added) >= LeastShare
                && SpectrumOf(larger) is var left
                && larger.PowerOf(added) > left.Threshold(added.Frequency, trials)
            )
            {
                return (larger, left);
            }
        }

        return null;
    }

    /// <summary>
    /// An early choice may have been a compromise between two cycles. So one term may yield to an alias, or be dropped,
    /// now that the others are known. Null if all stand.
    /// </summary>
    private SinusoidFit? Revised(SinusoidFit fit, double[] shifts)
    {
        foreach (var term in fit.Terms.SkipLast(1))
        {
            var others = Others(fit, term);
            var (best, explained) = Aliases(fit, term.Frequency, others, shifts)[0];
            var isNeeded = explained - fit.Explained(others) >= Decisive;
            if (!isNeeded || best != term.Frequency)
            {
                return fit.With(isNeeded ? [.. others, best] : others);
            }
        }

        return null;
    }

    private Sinusoid WithAlias(SinusoidFit fit, Sinusoid term, double[] shifts)
    {
        var aliases = Aliases(fit, term.Frequency, Others(fit, term), shifts);
        var own = aliases.First(each => each.Frequency == term.Frequency).Explained;
        return term with
        {
            Alias = aliases
                .Where(each => each.Frequency != term.Frequency && each.Explained > own - Decisive)
                .Select(each => (double?)each.Frequency)
                .FirstOrDefault(),
        };
    }

    /// <summary>A frequency and its aliases, by what each explains with some others, the best first.</summary>
    private (double Frequency, double Explained)[] Aliases(
        SinusoidFit fit,
        double frequency,
        double[] others,
        double[] shifts
    ) =>
        [
            .. shifts
                .Select(shift => FrequencyRange.Folded(frequency + shift))
                .Where(alias => IsFree(alias, [frequency, .. others]))
                .Prepend(frequency)
                .Select(alias => (Frequency: alias, Explained: fit.Explained([.. others, alias])))
                .OrderByDescending(each => each.Explained),
        ];

    private bool IsFree(double frequency, double[] taken) =>
        range.Contains(frequency) && taken.All(other => Math.Abs(other - frequency) >= range.Resolution);
}
