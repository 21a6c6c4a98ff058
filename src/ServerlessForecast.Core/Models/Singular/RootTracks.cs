using System.Numerics;
using MathNet.Numerics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>How a sinusoid's frequency is continued.</summary>
internal enum Modulation
{
    Linear,
    Periodic,
}

/// <summary>A signal's level, and its roots at any time.</summary>
internal sealed record Drift(double Level, Func<double, Complex>[] Roots);

/// <summary>
/// The roots of a series' sliding segments, and their forecasts: steps 1 to 5 of the algorithm of Golyandina and
/// Shapoval (2023). It assumes that the frequencies never cross, so their order matches them between segments.
/// </summary>
/// <param name="values">It may grow.</param>
internal sealed class RootTracks(List<double> values, int segment, int window, int rank)
{
    /// <summary>Neighbouring segments are nearly the same, so only this many are taken in a segment's length.</summary>
    private const int PerSegment = 12;

    /// <summary>The latest segments that a forecast rests on: some five lengths.</summary>
    private const int Memory = 60;

    /// <summary>A constant and one sinusoid.</summary>
    private const int PeriodicRank = 3;

    /// <summary>Fewer segments give no line to continue.</summary>
    private const int LeastTrack = 4;

    private readonly int stride = Math.Max(1, (int)Math.Round((double)segment / PerSegment));
    private readonly Dictionary<int, LocalRoots> segments = [];
    private readonly Dictionary<(int, Modulation), Drift?> drifts = [];

    public int Segment => segment;

    public int Window => window;

    public int Rank => rank;

    /// <summary>From the values before an origin. Null if too few of their segments hold such sinusoids.</summary>
    public Drift? Before(int origin, Modulation modulation)
    {
        var key = (Latest: (origin - segment) / stride, modulation);
        return drifts.TryGetValue(key, out var known) ? known : drifts[key] = Extrapolate(key.Latest, modulation);
    }

    /// <summary>A track's value at any place after its first, where its own places count from 0.</summary>
    private static Func<double, double> Continue(double[] track, Modulation modulation)
    {
        if (modulation == Modulation.Linear || track.Length <= 2 * LeastTrack)
        {
            // The later half, so that a drift that began of late is followed.
            var from = Math.Min(track.Length / 2, track.Length - LeastTrack);
            var (intercept, slope) = Fit.Line(Generate.LinearRange(from, track.Length - 1), track[from..]);
            return place => intercept + (slope * place);
        }

        var pass = new RecurrentForm(SignalSpace.Of(track, track.Length / 2, PeriodicRank), 0, track.Length).Start();
        Array.ForEach(track, pass.Observe);
        double[] whole = [.. track, .. new double[2 * Memory]];
        pass.Forecast(whole.AsSpan(track.Length));
        return place =>
        {
            var i = Math.Clamp((int)place, 0, whole.Length - 2);
            return double.Lerp(whole[i], whole[i + 1], Math.Clamp(place - i, 0, 1));
        };
    }

    private Drift? Extrapolate(int latest, Modulation modulation)
    {
        var earliest = Math.Max(0, latest - Memory + 1);
        var recent = Enumerable
            .Range(earliest, Math.Max(0, latest - earliest + 1))
            .Select(At)
            .SkipWhile(each => each.Roots is [])
            .ToList();
        var complete = recent.FindAll(each => each.Roots is not []);
        if (complete.Count < Math.Max(LeastTrack, recent.Count / 2))
        {
            return null;
        }

        // A segment with a real root is missing, and takes the roots of the one before.
        for (var k = 1; k < recent.Count; k++)
        {
            recent[k] = recent[k].Roots is [] ? recent[k - 1] : recent[k];
        }

        var start = ((latest - recent.Count + 1) * stride) + ((segment - 1) / 2.0);
        Func<double, Complex> Root(int j)
        {
            var modulus = Math.Min(1, complete.TakeLast(Memory / 2).Average(each => each.Roots[j].Magnitude));
            var angle = Continue([.. recent.Select(each => each.Roots[j].Phase)], modulation);
            return time =>
                Complex.FromPolarCoordinates(modulus, Math.Clamp(angle((time - start) / stride), 0, Math.PI));
        }

        var level = Tally.Sum(complete.TakeLast(Memory / 2).Select(each => each.Level));
        return level.Expected > 0
            ? new Drift(level.Counted / level.Expected, [.. Enumerable.Range(0, rank / 2).Select(Root)])
            : null;
    }

    private LocalRoots At(int index) =>
        segments.TryGetValue(index, out var known)
            ? known
            : segments[index] = LocalRoots.Of(values.GetRange(index * stride, segment).ToArray(), window, rank);
}
