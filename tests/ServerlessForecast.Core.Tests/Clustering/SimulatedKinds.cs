namespace ServerlessForecast.Core.Tests.Clustering;

/// <summary>The mean counts of three kinds of site, by the hour from midnight on a Monday.</summary>
internal static class SimulatedKinds
{
    /// <summary>A ramp for dawn fishing, a commuters' path and a beach for weekend afternoons.</summary>
    /// <param name="shift">The hours by which this site runs late.</param>
    public static double Mean(int kind, int hour, int shift = 0)
    {
        double Peak(double at, double width) => Math.Exp(-Math.Pow(((hour % 24) - at - shift) / width, 2));
        var isWeekend = hour / 24 % 7 >= 5;
        return 0.03
            + kind switch
            {
                0 => 3 * Peak(6, 2) * (isWeekend ? 2 : 1),
                1 => isWeekend ? 0.5 * Peak(13, 4) : 4 * (Peak(8, 1.2) + Peak(17, 1.5)),
                _ => Peak(14, 3) * (isWeekend ? 6 : 1),
            };
    }
}
