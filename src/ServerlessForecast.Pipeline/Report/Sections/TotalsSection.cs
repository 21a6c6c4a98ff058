using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The yearly and monthly totals of a site or a group.</summary>
internal static class TotalsSection
{
    private const int MostMonths = 120;
    private const int MostTicks = 6;

    /// <param name="sites">How many the group has, or 1.</param>
    public static Html Table(IReadOnlyList<TotalRow> totals, int sites)
    {
        var years = totals.Where(total => total.Period == PeriodKind.Year).ToList();
        var hasChange = years.Exists(year => year.Change is not null);
        Html ChangeCell(Change? change) =>
            change is null
                ? Html.Of($"<td>{Wording.None}</td>")
                : Html.Of(
                    $"""<td class="change">{SumWording.Total(change)}<small>{SumWording.Range(change)}</small><small>{SumWording.Scope(change, sites)}</small></td>"""
                );
        var rows = years.Select(year =>
            Html.Of(
                $"""
                <tr><th>{SumWording.Label(year)}<small>{SumWording.Fewer(year.Sites, sites)}</small></th>
                <td class="parts">{Wording.Count(year.Observed)}</td><td class="parts">{Wording.Count(year.Imputed)}</td>
                <td><strong>{SumWording.Total(year)}</strong></td><td>{SumWording.Range(year)}</td>{(
                    hasChange ? ChangeCell(year.Change) : null
                )}</tr>
                """
            )
        );
        return Html.Of(
            $"""
            <div class="scroll"><table><thead><tr><th>Year</th><th class="parts">Counted</th><th class="parts">Filled</th>
            <th>Total</th><th>90% likely</th>
            {(hasChange ? Html.Of($"<th>Change</th>") : null)}</tr></thead><tbody>{rows}</tbody></table></div>
            """
        );
    }

    /// <summary>Empty for a single year.</summary>
    public static Html Trend(IReadOnlyList<TotalRow> totals)
    {
        var kinds = totals.ToLookup(total => total.Period);
        if (kinds[PeriodKind.Year].Count(year => year.Total is not null) < 2)
        {
            return Html.Empty;
        }

        List<TotalRow> years = [.. kinds[PeriodKind.Year]];
        var every = 1 + ((years.Count - 1) / MostTicks);
        Tick[] ticks =
        [
            .. years
                .Select((year, i) => new Tick(i + 0.5, Wording.Year(year.LocalDate)))
                .Where((_, i) => (years.Count - 1 - i) % every == 0),
        ];
        var months = Months([.. kinds[PeriodKind.Month]]);
        var byYear = Bars(new Axis("Year", 0, years.Count, ticks), "year", years, (_, i) => i, months == Html.Empty);
        return Html.Of($"""<section><h3>From year to year</h3><div class="trend">{byYear}{months}</div></section>""");
    }

    private static Html Months(List<TotalRow> months)
    {
        if (months.Count == 0)
        {
            return Html.Empty;
        }

        // A group has no row for a month that none of its sites spans.
        static int Number(TotalRow month) => (12 * month.LocalDate.Year) + month.LocalDate.Month;
        var shown = months.FindAll(month => Number(month) > Number(months[^1]) - MostMonths);
        var first = LocalDate.FromDateOnly(shown[0].LocalDate).AtMidnight();
        var times = Enumerable.Range(-1, Number(shown[^1]) - Number(shown[0]) + 2).Select(first.PlusMonths);
        return Bars(Axis.OfTimes("Month", Number(shown[0]), [.. times], MostTicks), "month", shown, (month, _) =>
            Number(month)
        );
    }

    private static Html Bars(
        Axis axis,
        string unit,
        List<TotalRow> totals,
        Func<TotalRow, int, int> place,
        bool hasKeys = true
    )
    {
        var known = totals
            .Select((total, i) => (Row: total, X: place(total, i)))
            .Where(each => each.Row.Total is not null)
            .ToList();
        double[] Heights(bool isComplete)
        {
            var heights = new double[(int)(axis.Max - axis.Min)];
            known.ForEach(each =>
                heights[each.X - (int)axis.Min] = each.Row.IsComplete == isComplete ? each.Row.Total!.Value.Mean : 0
            );
            return heights;
        }

        var highest = known
            .Select(each => Math.Max(each.Row.Total!.Value.Mean, each.Row.Total.Value.Q95))
            .DefaultIfEmpty()
            .Max();
        return new Chart(axis, Axis.OfNumbers($"Total per {unit}", 0, highest))
            .Bars("narrow", hasKeys ? "Whole" : null, axis.Min, Heights(isComplete: true), 0.2)
            .Bars("part", hasKeys ? "Part" : null, axis.Min, Heights(isComplete: false), 0.2)
            .Whiskers(
                "counted",
                hasKeys ? "90% likely" : null,
                from each in known
                where !each.Row.IsExact
                select (each.X + 0.5, each.Row.Total!.Value.Q05, each.Row.Total.Value.Q95)
            )
            .Render($"The total of each {unit}, with its range");
    }
}
