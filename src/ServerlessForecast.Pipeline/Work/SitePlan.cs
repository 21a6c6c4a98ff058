using System.Text.Json;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Covariates;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Holidays;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>All that the steps of one site need to know.</summary>
/// <param name="Parts">Oldest first.</param>
/// <param name="PacksCells">Whether all horizons of a model make one batch.</param>
internal sealed record SitePlan(string Site, IReadOnlyList<SeriesPart> Parts, Settings Settings, bool PacksCells)
{
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    public IReadOnlyList<ClosureRow> Closures { get; init; } = [];

    public HolidayList Holidays { get; init; } = new([], []);

    /// <summary>
    /// Files of <see cref="CovariateColumn"/>s, named by content: the site's own, then those for all sites.
    /// </summary>
    public IReadOnlyList<string> CovariatePaths { get; init; } = [];

    /// <summary>Whether it has under two weeks of counts, and other sites to learn from.</summary>
    public bool IsNew { get; init; }

    /// <summary>For each model that learns from other sites, those that it sees.</summary>
    public IReadOnlyDictionary<string, Partners> Partners { get; init; } = new Dictionary<string, Partners>();

    /// <summary>Where the site's plan and finished rows lie until the run is published.</summary>
    public static string FolderOf(SiteRequest request) => $"{StoreLayout.RunWork(request.RunId)}/{request.SiteKey}";

    public static Task<SitePlan> ReadAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        store.ReadWorkAsync<SitePlan>($"{FolderOf(request)}/plan.json", cancellation);

    public ModelLineup LineupFor(GridInterval interval) => Settings.LineupFor(interval, IsNew);

    public Task WriteAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        store.WriteJsonAsync($"{FolderOf(request)}/plan.json", this, cancellation);

    /// <summary>
    /// The site's counts without its known outages, and with its closures, holidays and covariates as far as the
    /// longest horizon.
    /// </summary>
    public async Task<SiteSeries> LoadAsync(IStore store, CancellationToken cancellation)
    {
        var loaded = await SiteSeries.LoadAsync(store, Parts, Settings.Grid, cancellation);
        if (loaded is not { Finest: { } finest, Series: { Grid: var grid, Length: var length } })
        {
            return loaded;
        }

        var columns = new List<CovariateColumn>();
        foreach (var path in CovariatePaths)
        {
            columns.AddRange(await store.ReadWorkAsync<CovariateColumn[]>(path, cancellation));
        }

        // A covariate's effect on a step depends on the rest of its day too.
        var steps =
            length
            + Settings.SchemeFor(grid.Interval).Horizons[^1]
            + (grid.Interval.IsSubDaily ? grid.Interval.ShortSeason : 0);
        // With the next year's holidays too, a fold sees the same calendar wherever the series ends.
        Holiday[] holidays = [.. Holidays.Dates(grid.LocalAt(0).Year, grid.LocalAt(steps).Year + 1)];
        CountSeries WithCalendar(CountSeries counts, int reach) =>
            counts.With(
                holidays,
                columns.DistinctBy(column => column.Name).Select(column => column.OnGrid(counts.Grid, reach))
            );

        finest = WithCalendar(finest, finest.Grid == grid ? steps : finest.Length)
            .WithClosures(Closures.Select(row => row.ToClosure()))
            .Without(Outages.Select(outage => outage.On(finest)));
        Flag[] dead = Settings.DeadAsOutage is true
            ?
            [
                .. Screening
                    .Of(finest)
                    .Where(flag => flag.Kind == FlagKind.DeadCounter)
                    .Select(flag => flag with { Detail = $"{flag.Detail} Treated as an outage." }),
            ]
            : [];
        finest = finest.Without(dead.Select(flag => flag.Stretch));
        var series = finest.Grid == grid ? finest : WithCalendar(finest.SumTo(grid), steps);
        return loaded with { Finest = finest, Series = series, Masked = dead };
    }

    /// <summary>
    /// The folder of the site's work, whatever its counts. Its name is a hash of the build, the calendar and every
    /// setting that a cell depends on.
    /// </summary>
    public string WorkFolder()
    {
        var causes = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                Closures,
                Holidays,
                Settings = Settings.KeyOf(WorkScope.All),
                Product.Build,
            },
            StoreJson.Options
        );
        return StoreLayout.Cells($"{StoreLayout.Key(Site)}-{StoreLayout.Digest(causes)}");
    }

    /// <summary>Stands for the counts, their outages and their covariates.</summary>
    public string ContentKey() =>
        StoreLayout.Digest(
            JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    Parts,
                    Outages,
                    CovariatePaths,
                    HasCovariates = Settings.Covariates is not null,
                },
                StoreJson.Options
            )
        );
}
