using ServerlessForecast.Core.Models.PointForecasts;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>
/// A <see cref="RecurrentForm"/> of the whole history, with the window and rank that forecast its end best.
/// </summary>
internal sealed class RecurrentFit : PointFit
{
    /// <summary>
    /// A week of quarter-hours. A longer window must be asked for, since its cost grows with its square.
    /// </summary>
    private const int LongestWindow = 672;

    /// <summary>A sinusoid takes two vectors, and the week of a commuters' site about twenty sinusoids.</summary>
    private static readonly int[] Ranks = [0, 1, 2, 3, 4, 6, 8, 12, 18, 28, 44];

    private readonly RecurrentForm form;

    public RecurrentFit(CompletedSeries series, SsaSettings settings)
        : base(series)
    {
        var validation = new Validation(series);
        var (chosen, error) = Choose(series, settings, validation);
        form = Forms(series.Values, chosen.Window, [chosen.Rank]).Single();

        // The final fit has seen the steps that its errors are measured on, and the chosen candidate had not. A short
        // history measures that poorly, so Akaike's final prediction error is a floor, at two estimates to a vector.
        var (counts, estimates) = (History.Summary.Observed, 2.0 * form.Space.Rank);
        Optimism = Math.Max(
            (counts + estimates) / Math.Max(estimates, counts - estimates),
            error / validation.SquaredError(form.Start())
        );
    }

    public override IReadOnlyList<Parameter> Parameters =>
        [new("window", form.Space.Window), new("rank", form.Space.Rank)];

    protected override int Warmup => form.Space.Window;

    protected override double Optimism { get; }

    /// <summary>The best space of the values before the validation's first origin, with its squared error.</summary>
    /// <exception cref="UnsuitableHistoryException">The window or rank that was asked for does not fit.</exception>
    public static (SignalSpace Space, double Error) Choose(
        CompletedSeries series,
        SsaSettings settings,
        Validation validation
    )
    {
        var (interval, values) = (series.History.Grid.Interval, series.Values[..validation.Split]);
        var longest = Math.Min(LongestWindow, values.Length / 2);
        longest -= longest >= interval.ShortSeason ? longest % interval.ShortSeason : 0;

        // A window of whole seasons separates their harmonics. Short seasons also get windows that span slower cycles.
        int[] seasons = interval.IsSubDaily ? [1, 2] : [1, 2, 4, 13, 52];
        var windows = settings.Window is { } given
            ? [given]
            : seasons
                .Select(number => number * interval.Season)
                .Append(2 * interval.ShortSeason)
                .Select(window => Math.Min(window, longest))
                .Distinct()
                .Order()
                .ToArray();
        windows = [.. windows.Where(window => window > (settings.Rank ?? 1) && window < values.Length)];
        if (windows is [])
        {
            throw new UnsuitableHistoryException("the history is too short for the window and rank");
        }

        var (best, error) = Validation.Choose(
            windows.SelectMany(window =>
                Forms(values, window, settings.Rank is { } rank ? [rank] : [.. Ranks.Where(r => r <= 2 * window / 3)])
            ),
            candidate => validation.SquaredError(candidate.Start())
        );
        return (best.Space, error);
    }

    protected override IPointForecaster Start() => form.Start();

    /// <summary>The mean is taken out, so that a forecast that fades goes to the mean and not to zero.</summary>
    private static IEnumerable<RecurrentForm> Forms(double[] values, int window, int[] ranks)
    {
        var centre = values.Average();
        var space = SignalSpace.Of(Array.ConvertAll(values, value => value - centre), window, ranks[^1]);
        return ranks
            .Select(rank => Math.Min(rank, space.Rank))
            .Distinct()
            .Select(rank => new RecurrentForm(space.Leading(rank), centre, values.Length));
    }
}
