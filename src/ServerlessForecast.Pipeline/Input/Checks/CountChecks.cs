using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>Doubts about what a file's numbers mean, which only the user can settle.</summary>
internal static class CountChecks
{
    /// <summary>Counts that go up and down at random rise this often in a row once in 6 billion times.</summary>
    private const int LeastRises = 12;

    /// <summary>
    /// A total that is reset each night still rises in most hours. Counts fall about as often as they rise.
    /// </summary>
    private const int RisesPerReset = 5;

    public static void Run(SiteReadings site, RowKind kind, ReadingOptions options, ReadingNotes notes)
    {
        double[] counts = [.. site.Readings.Select(reading => reading.Count).OfType<double>()];
        if (options.Values is null && NeverFall(counts))
        {
            notes.WarnAt(
                site.Site,
                "The counts never fall, but for resets, so they look like a running total. If they are, every "
                    + "total is far too high.",
                $"Set {OptionText.To("values", ValueKind.Cumulative)} or, if they are right, "
                    + $"{OptionText.To("values", ValueKind.Steps)}.",
                DoubtKind.RunningTotal
            );
        }
        else if (
            kind != RowKind.Visit
            && options is { Blanks: null, Values: not ValueKind.Cumulative }
            && LackZeros(site, counts)
        )
        {
            notes.WarnAt(
                site.Site,
                "There are blanks and small counts, but never a zero. The blanks were filled as outages, so if "
                    + "they mean zero the totals are too high.",
                $"Set {OptionText.To("blanks", BlankKind.Zero)} or, if that is right, "
                    + $"{OptionText.To("blanks", BlankKind.Outage)}.",
                DoubtKind.BlanksWithoutZeros
            );
        }
    }

    private static bool NeverFall(double[] counts)
    {
        var changes = counts.Zip(counts.Skip(1)).ToList();
        var (rises, falls) = (
            changes.Count(each => each.Second > each.First),
            changes.FindAll(each => each.Second < each.First)
        );
        var slips = falls.Count(each => 2 * each.Second > each.First);
        return rises >= LeastRises && RisesPerReset * falls.Count <= rises && slips <= rises / 50;
    }

    /// <summary>
    /// A busy site has no zeros either. So the ones and twos must imply some, by Chao's (1984) estimate f₁² / 2f₂,
    /// or else much of the file must be blank beside small counts, in runs too short to pass for outages.
    /// </summary>
    private static bool LackZeros(SiteReadings site, double[] counts)
    {
        const int LeastZeros = 5,
            LeastBreaks = 3,
            Small = 3;
        if (counts.Length == 0 || counts.Min() is 0 or > Small)
        {
            return false;
        }

        var times = site
            .Readings.Where(reading => reading.Count is not null)
            .Select(reading => reading.Time.InUtc().LocalDateTime)
            .ToList();
        var blanks = times.Zip(times.Skip(1), site.Interval.StepsBetween).Where(steps => steps > 1).ToList();
        var (ones, twos) = (counts.Count(count => count == 1), counts.Count(count => count == 2));
        return blanks.Count >= LeastBreaks
            && (
                (double)ones * ones / (2 * (twos + 1)) >= LeastZeros
                || 4 * blanks.Where(steps => steps <= site.Interval.Season).Sum(steps => steps - 1) >= counts.Length
            );
    }
}
