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

    /// <summary>
    /// The chance that noise passes anywhere in the spectrum. At the paper's 1%, most networks of a hundred sites would
    /// be told of a cycle that is not there.
    /// </summary>
    private const double FalseAlarm = 0.001;

    /// <summary>That at a foreseen frequency. It may move a little, which makes this about 1% in all.</summary>
    private const double FalseForeseen = 0.003;

    /// <summary>A broad hump may top the list and fail, so this many peaks are tried in each round.</summary>
    private const int Tries = 3;

    /// <summary>
    /// A cycle must have this share of its amplitude in each half of the sample, or it came and went.
    /// </summary>
    private const double LeastShare = 0.4;

    /// <summary>
    /// The cycles over the sample by which a foreseen frequency may be missed: three standard errors.
    /// </summary>
    private const double Leeway = 0.5;

    /// <summary>A difference in χ² of three standard deviations. A smaller one does not settle a choice.</summary>
    private const double Decisive = 9;

    /// <summary>One that is no evidence at all.</summary>
    private const double Tie = 1;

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

    /// <summary>
    /// The fit with one more sinusoid, if one is significant beside the noise that is left without it.
    /// </summary>
    private (SinusoidFit, Periodogram)? Extended(SinusoidFit fit, Periodogram spectrum, double[] shifts)
    {
        var taken = Others(fit, null);
        foreach (var (frequency, isForeseen) in Candidates(fit, spectrum, shifts))
        {
            var larger = fit.With([.. taken, frequency]);
            var added = larger.Terms[^1];
            var (isInPlace, chance) = isForeseen
                ? (Math.Abs(added.Frequency - frequency) <= Leeway / sample.Span, FalseForeseen / taken.Length)
                : (IsFree(added.Frequency, taken), FalseAlarm / sample.Span);
            if (
                isInPlace
                && larger.LesserShare(added) >= LeastShare
                && SpectrumOf(larger) is var left
                && larger.PowerOf(added) > left.Threshold(added.Frequency, chance)
            )
            {
                return (larger, left);
            }
        }

        return null;
    }

    /// <summary>
    /// The highest peaks, and the frequencies that earlier terms let one foresee, which need less proof. Twice a term's
    /// frequency gives it its shape, and is wanted even near the calendar's: twice the tide's is nearly 27 a week. A
    /// term's beat against the day is, for the tide, the cycle of springs and neaps.
    /// </summary>
    private IEnumerable<(double Frequency, bool IsForeseen)> Candidates(
        SinusoidFit fit,
        Periodogram spectrum,
        double[] shifts
    )
    {
        var taken = Others(fit, null);
        var overtones =
            from frequency in taken
            let twice = 2 * frequency
            where twice < 0.5 - range.Resolution && range.FromSeason(twice) >= range.Resolution / 2
            where IsApart(twice, taken)
            select (twice, true);
        var peaks = spectrum
            .Peaks(FalseAlarm / sample.Span)
            .Where(peak => IsFree(peak, taken))
            .Take(Tries)
            .Select(peak => (Aliases(fit, peak, taken, shifts)[0].Frequency, false));
        var beats = taken.Select(range.FromDay).Where(beat => IsFree(beat, taken)).Select(beat => (beat, true));
        return overtones.Concat(peaks).Concat(beats);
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

    /// <summary>
    /// A frequency and its aliases, by what each explains with some others, the best first. Where the counts cannot
    /// tell it from its beat against the day, that slow wave is all that they show, and comes first.
    /// </summary>
    private (double Frequency, double Explained)[] Aliases(
        SinusoidFit fit,
        double frequency,
        double[] others,
        double[] shifts
    )
    {
        var beat = range.FromDay(frequency);
        return
        [
            .. shifts
                .Select(shift => FrequencyRange.Folded(frequency + shift))
                .Where(alias => IsApart(alias, [beat]))
                .Append(beat)
                .Where(alias => IsFree(alias, [frequency, .. others]))
                .Prepend(frequency)
                .Select(alias => (Frequency: alias, Explained: fit.Explained([.. others, alias])))
                .OrderByDescending(each => each.Explained + (IsApart(each.Frequency, [beat]) ? 0 : Tie)),
        ];
    }

    private bool IsFree(double frequency, double[] taken) => range.Contains(frequency) && IsApart(frequency, taken);

    private bool IsApart(double frequency, double[] taken) =>
        taken.All(other => Math.Abs(other - frequency) >= range.Resolution);
}
