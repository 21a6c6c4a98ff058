namespace ServerlessForecast.Core.Series;

/// <summary>The steps from <paramref name="Start"/> up to, and not including, <paramref name="End"/>.</summary>
public readonly record struct Stretch(int Start, int End)
{
    /// <summary>The number of steps.</summary>
    public int Length => End - Start;

    /// <summary>Each step, in order.</summary>
    public IEnumerable<int> Steps() => Enumerable.Range(Start, Length);

    /// <summary>The steps that another stretch has too. It is empty if there are none.</summary>
    public Stretch Intersect(Stretch other)
    {
        var start = Math.Max(Start, other.Start);
        return new Stretch(start, Math.Max(start, Math.Min(End, other.End)));
    }

    /// <summary>Cuts the first steps into the longest stretches over which a key stays the same.</summary>
    public static IEnumerable<Stretch> Split<T>(int length, Func<int, T> key)
    {
        for (int start = 0, end = 0; start < length; start = end)
        {
            var value = key(start);
            do
            {
                end++;
            } while (end < length && EqualityComparer<T>.Default.Equals(key(end), value));

            yield return new Stretch(start, end);
        }
    }

    /// <summary>The longest stretches of the first steps in which a condition holds.</summary>
    public static IEnumerable<Stretch> Where(int length, Func<int, bool> holds) =>
        Split(length, holds).Where(stretch => holds(stretch.Start));

    /// <summary>The longest stretches within this one in which a condition holds.</summary>
    internal IEnumerable<Stretch> Where(Func<int, bool> holds)
    {
        var start = Start;
        return Where(Length, i => holds(start + i)).Select(part => new Stretch(start + part.Start, start + part.End));
    }
}
