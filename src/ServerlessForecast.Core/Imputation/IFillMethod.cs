using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

internal interface IFillMethod
{
    /// <summary>
    /// Fits at once, and then yields each missing step in order, so that the draws are never all in memory.
    /// </summary>
    /// <param name="series">Has at least one observed count.</param>
    /// <exception cref="UnsuitableHistoryException">The series cannot support this method.</exception>
    IEnumerable<StepFill> Fill(CountSeries series, int draws, Random random);
}
