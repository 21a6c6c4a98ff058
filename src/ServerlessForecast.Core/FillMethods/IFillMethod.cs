using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

internal interface IFillMethod
{
    /// <summary>
    /// Fits at once, and then yields each step of the gaps in order, so that the draws are never all in memory.
    /// </summary>
    /// <param name="series">Has at least one observed count.</param>
    /// <param name="gaps">The parts of its gaps that are wanted, in order.</param>
    /// <exception cref="UnsuitableHistoryException">The series cannot support this method.</exception>
    IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random);
}
