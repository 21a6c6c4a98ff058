using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// The slow course that a site's donors share, by day: a common factor, fitted by backfitting. Each donor's log level
/// is that course plus an offset of its own, which drifts. So one that drops out does not move the course, and the
/// others carry it on.
/// </summary>
/// <param name="Course">On the log scale.</param>
/// <param name="Absence">From 0 where some donor was counted, to 1 where the course is a guess.</param>
internal sealed record DonorLevel(double[] Course, double[] Absence)
{
    // In days: how quickly an offset drifts, and how long a donor's counts vouch for its level.
    private const double OffsetHalfLife = 30;
    private const double PresenceHalfLife = 1.5;

    // A site follows the course with a slope near 1. The slope has a constant part, and one that drifts over months.
    private const double SlopeVariance = 0.1;
    private const double DriftVariance = 0.01;
    private const double DriftHalfLife = 60;

    /// <summary>
    /// Where no donor was counted, the course is as uncertain as its usual change over this many days.
    /// </summary>
    private const int GuessDays = 14;

    /// <summary>Of backfitting. A fixed number, which bounds the cost.</summary>
    private const int Rounds = 8;

    /// <summary>Lets donors that are all absent speak by their own smoothed levels.</summary>
    private const double LeastPresence = 1e-3;

    /// <summary>What the site's own level may differ by, from following the course one for one.</summary>
    public IEnumerable<Autoregression> Terms
    {
        get
        {
            yield return new(1, SlopeVariance, Course);
            yield return new(Math.Pow(0.5, 1 / DriftHalfLife), DriftVariance, Course);
            if (Absence.Max() > 0)
            {
                var changes = Enumerable
                    .Range(0, Math.Max(0, Course.Length - GuessDays))
                    .Where(d => Absence[d] + Absence[d + GuessDays] == 0)
                    .Select(d => Math.Pow(Course[d + GuessDays] - Course[d], 2));
                yield return new(Math.Pow(0.5, 1.0 / GuessDays), changes.DefaultIfEmpty().Average(), Absence);
            }
        }
    }

    /// <summary>Fits the course and the offsets in turn. Null if no donor has a weight.</summary>
    /// <param name="dayStarts">The first step of each day.</param>
    public static DonorLevel? Of(ResidualScales[] donors, double[] weights, int[] dayStarts)
    {
        double[] ByDay(double[] byStep) => Array.ConvertAll(dayStarts, t => byStep[t]);
        var related = donors
            .Zip(weights)
            .Where(each => each.Second > 0)
            .Select(each =>
                (
                    Weight: each.Second,
                    Levels: ByDay(each.First.Weeks),
                    Seen: Mean(ByDay(each.First.Presence), null, PresenceHalfLife)
                )
            )
            .ToList();
        if (related.Count == 0)
        {
            return null;
        }

        double[][] shares =
        [
            .. related.Select(donor => Array.ConvertAll(donor.Seen, seen => donor.Weight * (seen + LeastPresence))),
        ];
        double[][] offsets = [.. related.Select(_ => new double[dayStarts.Length])];
        var course = new double[dayStarts.Length];
        for (var round = 0; round < Rounds; round++)
        {
            for (var d = 0; d < course.Length; d++)
            {
                var (sum, total) = (0.0, 0.0);
                for (var j = 0; j < shares.Length; j++)
                {
                    (sum, total) = (
                        sum + (shares[j][d] * (related[j].Levels[d] - offsets[j][d])),
                        total + shares[j][d]
                    );
                }

                course[d] = sum / total;
            }

            offsets =
            [
                .. related.Zip(shares, (donor, share) =>
                    Mean([.. donor.Levels.Zip(course, (own, shared) => own - shared)], share, OffsetHalfLife)
                ),
            ];
        }

        var presence = Mean(
            [.. dayStarts.Select((_, d) => related.Max(donor => donor.Seen[d]))],
            null,
            2 * PresenceHalfLife
        );
        return new DonorLevel(course, Array.ConvertAll(presence, share => Math.Max(0, 1 - (2 * share))));
    }

    /// <summary>The weighted mean around each day, discounted by distance.</summary>
    private static double[] Mean(double[] values, double[]? weights, double halfLife)
    {
        var (tallies, means) = (new Tally[values.Length], new double[values.Length]);
        for (var d = 0; d < values.Length; d++)
        {
            tallies[d] = (weights?[d] ?? 1) * new Tally(values[d], 1);
        }

        var others = Smoothing.Others(tallies, halfLife);
        for (var d = 0; d < values.Length; d++)
        {
            means[d] = (others[d].Counted + tallies[d].Counted) / (others[d].Expected + tallies[d].Expected);
        }

        return means;
    }
}
