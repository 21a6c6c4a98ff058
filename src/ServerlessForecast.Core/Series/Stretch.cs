namespace ServerlessForecast.Core.Series;

/// <summary>The steps from <paramref name="Start"/> up to, and not including, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public IEnumerable<int> Steps() => Enumerable.Range(Start, Length);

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
}
