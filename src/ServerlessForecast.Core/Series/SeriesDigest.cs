using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace ServerlessForecast.Core.Series;

/// <summary>Names the start of a series by its content, so that work done on it can be found again.</summary>
public static class SeriesDigest
{
    /// <summary>
    /// A hash of all that a model can see if it is fitted to the first steps and forecasts some more, but for the
    /// holidays and closures. Covariates act by whole days, so they count for a day beyond.
    /// </summary>
    public static string Of(CountSeries series, int length, int ahead = 0)
    {
        var grid = series.Grid;
        var reach = length + ahead + (grid.Interval.IsSubDaily ? grid.Interval.ShortSeason : 0);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(string name, ReadOnlySpan<double> values)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{name.Length} {name} {values.Length}"));
            hash.AppendData(MemoryMarshal.AsBytes(values));
        }

        Add($"{grid.Interval} {grid.Zone.Id}", [grid.InstantAt(0).ToUnixTimeSeconds(), ahead]);
        Add("counts", series.Values[..length]);
        foreach (var (steps, total) in series.Sums.Where(sum => sum.Steps.End <= length))
        {
            Add("sum", [steps.Start, steps.End, total]);
        }

        foreach (var outage in series.KnownOutages.Where(outage => outage.Start < reach))
        {
            Add("outage", [outage.Start, Math.Min(outage.End, reach)]);
        }

        foreach (var covariate in series.Covariates)
        {
            Add($"covariate {covariate.Name}", [.. Enumerable.Range(0, reach).Select(t => covariate[t] ?? double.NaN)]);
        }

        foreach (var partner in series.Partners)
        {
            Add($"partner {partner.Site}", partner.Take(length).Counts.Values);
            Add($"earlier {partner.IsNamed}", partner.Earlier.Span);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash(), 0, 12);
    }
}
