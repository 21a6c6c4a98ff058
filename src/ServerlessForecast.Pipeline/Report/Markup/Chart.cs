using System.Globalization;
using System.Text;

namespace ServerlessForecast.Pipeline.Report.Markup;

/// <summary>
/// A chart whose marks are SVG that stretches to any width, and whose labels are HTML, which stays legible on a phone.
/// A mark's style is a class of report.css. Value i of a mark covers x from first + i to first + i + 1, and NaN is a
/// gap.
/// </summary>
internal sealed class Chart(Axis x, Axis y)
{
    private const int Width = 2000;
    private const int Height = 400;

    private readonly List<Html> marks = [];
    private readonly List<Html> keys = [];

    public Chart Line(string style, string? key, double first, IReadOnlyList<double> values)
    {
        var path = new StringBuilder();
        for (var i = 0; i < values.Count; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                // A line starts with a segment of no length, so that a value between two gaps shows as a dot.
                if (i == 0 || double.IsNaN(values[i - 1]))
                {
                    Point(path, 'M', first + i + 0.5, values[i]);
                }

                Point(path, ' ', first + i + 0.5, values[i]);
            }
        }

        return Mark($"line {style}", key, path);
    }

    public Chart Band(string style, string? key, double first, IReadOnlyList<double> low, IReadOnlyList<double> high) =>
        // The ends reach the edges of their steps, so that a band of one step has a width.
        Band(
            style,
            key,
            [
                (first, low[0], high[0]),
                .. low.Select((each, i) => (first + i + 0.5, each, high[i])),
                (first + low.Count, low[^1], high[^1]),
            ]
        );

    /// <summary>A line through points, wherever they lie.</summary>
    public Chart Line(string style, string? key, IEnumerable<(double X, double Y)> points) =>
        Mark($"line {style}", key, Through(points));

    public Chart Band(string style, string? key, IReadOnlyList<(double X, double Low, double High)> ranges) =>
        Mark(
            $"area {style}",
            key,
            Through([
                    .. ranges.Select(each => (each.X, each.High)),
                    .. ranges.Reverse().Select(each => (each.X, each.Low)),
                ])
                .Append('Z')
        );

    /// <param name="gap">The share of each bar's place that is left empty.</param>
    public Chart Bars(string style, string? key, double first, IReadOnlyList<double> values, double gap = 0)
    {
        var path = new StringBuilder();
        for (var i = 0; i < values.Count; i++)
        {
            if (!double.IsNaN(values[i]) && values[i] != 0)
            {
                Box(path, first + i + (gap / 2), first + i + 1 - (gap / 2), 0, values[i]);
            }
        }

        return Mark($"area {style}", key, path);
    }

    /// <summary>An upright line over each range, with a short bar at both ends.</summary>
    public Chart Whiskers(string style, string? key, IEnumerable<(double X, double Low, double High)> ranges)
    {
        const double Half = 0.15;
        var path = new StringBuilder();
        foreach (var (at, low, high) in ranges)
        {
            path.Append(Through([(at - Half, low), (at + Half, low)]))
                .Append(Through([(at, low), (at, high)]))
                .Append(Through([(at - Half, high), (at + Half, high)]));
        }

        return Mark($"line {style}", key, path);
    }

    /// <summary>Shades ranges of x over the chart's height, or over a share of it at the top.</summary>
    public Chart Shade(string style, string? key, IEnumerable<(double From, double To)> ranges, double share = 1)
    {
        var path = new StringBuilder();
        foreach (var (from, to) in ranges.Where(range => range.To > x.Min && range.From < x.Max))
        {
            Box(path, from, to, y.Max - (share * (y.Max - y.Min)), y.Max);
        }

        return Mark($"area {style}", key, path);
    }

    public Chart Level(string? key, params double[] values) =>
        Mark(
            "line level",
            key,
            values.Aggregate(new StringBuilder(), (path, value) =>
                Point(Point(path, 'M', x.Min, value), ' ', x.Max, value)
            )
        );

    /// <param name="description">What it shows, for a reader who cannot see it.</param>
    public Html Render(string description)
    {
        var grid = string.Concat(y.Ticks.Select(tick => $"M0 {Y(tick.Value)}H{Width}"));
        var across = x.Ticks.Select(tick =>
            Html.Of($"""<span style="left:{100 * x.Place(tick.Value):0.#}%"><b>{tick.Label}</b></span>""")
        );
        var up = y.Ticks.Select(tick =>
            Html.Of($"""<span style="bottom:{100 * y.Place(tick.Value):0.#}%">{tick.Label}</span>""")
        );
        return Html.Of(
            $"""
            <div class="chart"><div class="top"><span class="y-title">{y.Title}</span>{keys}</div><div class="y">{up}</div>
            <svg role="img" aria-label="{description}" viewBox="0 0 {Width} {Height}" preserveAspectRatio="none">
            <path class="line grid" d="{grid}"/>{marks}</svg>
            <div class="x{(
                x.Ticks.Count > 4 && x.Ticks[0].Label.Length > 4 ? " crowded" : ""
            )}">{across}</div><div class="x-title">{x.Title}</div></div>
            """
        );
    }

    private Chart Mark(string style, string? key, StringBuilder path)
    {
        if (path.Length > 0)
        {
            marks.Add(Html.Of($"""<path class="{style}" d="{path.ToString()}"/>"""));
            keys.Add(key is null ? Html.Empty : Html.Of($"""<span class="key"><i class="{style}"></i>{key}</span>"""));
        }

        return this;
    }

    private StringBuilder Through(IEnumerable<(double X, double Y)> points) =>
        points.Aggregate(new StringBuilder(), (path, point) =>
            Point(path, path.Length == 0 ? 'M' : ' ', point.X, point.Y)
        );

    private void Box(StringBuilder path, double left, double right, double bottom, double top) =>
        Point(path, 'M', left, bottom)
            .Append(CultureInfo.InvariantCulture, $"V{Y(top)}H{Math.Max(X(right), X(left) + 1)}V{Y(bottom)}Z");

    private StringBuilder Point(StringBuilder path, char command, double across, double up) =>
        path.Append(CultureInfo.InvariantCulture, $"{command}{X(across)} {Y(up)}");

    private int X(double value) => (int)Math.Round(Width * x.Place(value));

    private int Y(double value) => (int)Math.Round(Height * (1 - y.Place(value)));
}
