namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>
/// An effect for each of some kinds of day, shrunk towards their common mean by empirical Bayes (Efron and Morris
/// 1975). A kind that was never seen gets that mean.
/// </summary>
internal sealed class PooledEffects<TKind>
    where TKind : notnull
{
    /// <summary>A fixed number, since the shrinkage needs only a rough variance between kinds.</summary>
    private const int EmIterations = 10;

    private readonly Dictionary<TKind, DayEffect> effects;
    private readonly DayEffect pool;

    /// <param name="prior">The common mean before any data, and its variance.</param>
    public PooledEffects(IEnumerable<IGrouping<TKind, DayResidual>> kinds, DayEffect prior)
    {
        var own = kinds.ToDictionary(kind => kind.Key, kind => DayEffect.Estimate([.. kind], prior.Replaced));

        // EM, in which the prior's variance stands in for one more kind.
        var (mean, between, precision) = (prior.Log, prior.Variance, 1 / prior.Variance);
        DayEffect Shrunk(DayEffect effect)
        {
            // The spread has heavy tails, so a kind that stands far out is shrunk less.
            var spread = Math.Max(between, Math.Pow(effect.Log - mean, 2) - effect.Variance);
            var kept = spread / (spread + effect.Variance);
            return effect with { Log = double.Lerp(mean, effect.Log, kept), Variance = kept * effect.Variance };
        }

        for (var round = 0; round < EmIterations; round++)
        {
            precision = (1 / prior.Variance) + own.Values.Sum(each => 1 / (between + each.Variance));
            mean =
                ((prior.Log / prior.Variance) + own.Values.Sum(each => each.Log / (between + each.Variance)))
                / precision;
            var squares = own.Values.Select(Shrunk).Sum(each => each.Variance + Math.Pow(each.Log - mean, 2));
            between = (prior.Variance + squares) / (own.Count + 1);
        }

        effects = own.ToDictionary(each => each.Key, each => Shrunk(each.Value).Predictive());
        pool = prior with { Log = mean, Variance = between + (1 / precision) };
    }

    public DayEffect Of(TKind kind) => effects.GetValueOrDefault(kind, pool);
}
