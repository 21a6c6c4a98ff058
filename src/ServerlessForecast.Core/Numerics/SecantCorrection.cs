namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Speeds up a search whose information only stands in for the Hessian, as Fisher's and Gauss–Newton's do. Where the
/// model is wrong, the two differ and the search creeps. The BFGS formula (Nocedal and Wright 2006, section 6.1)
/// corrects the stand-in to the curvature that the last steps met.
/// </summary>
internal sealed class SecantCorrection(Func<double[], Quadratic> objective)
{
    /// <summary>The latest steps that correct it. Older ones met the curvature of other places.</summary>
    private const int Memory = 3;

    /// <summary>A step that changed the log-likelihood by more than this spans too much to show a curvature.</summary>
    private const double Near = 10;

    /// <summary>Where the objective is nearly flat or bends upwards, the formula would ruin the matrix.</summary>
    private const double LeastCurvatureShare = 0.05;

    private readonly List<(double[] Point, Quadratic At)> visited = [];

    public Quadratic At(double[] point)
    {
        var at = objective(point);
        visited.Add((point, at));
        var information = (double[,])at.Information.Clone();
        for (var k = Math.Max(1, visited.Count - Memory); k < visited.Count; k++)
        {
            if (Math.Abs(visited[k].At.Value - visited[k - 1].At.Value) < Near)
            {
                Correct(information, visited[k - 1], visited[k]);
            }
        }

        return at with
        {
            Information = information,
        };
    }

    private static void Correct(
        double[,] information,
        (double[] Point, Quadratic At) from,
        (double[] Point, Quadratic At) to
    )
    {
        // How far the gradient fell over the step, and how far the information says that it would.
        var size = to.Point.Length;
        var (fall, expected, met, assumed) = (new double[size], new double[size], 0.0, 0.0);
        for (var i = 0; i < size; i++)
        {
            fall[i] = from.At.Gradient[i] - to.At.Gradient[i];
            for (var j = 0; j < size; j++)
            {
                expected[i] += information[i, j] * (to.Point[j] - from.Point[j]);
            }

            met += fall[i] * (to.Point[i] - from.Point[i]);
            assumed += expected[i] * (to.Point[i] - from.Point[i]);
        }

        if (!(assumed > 0 && met > LeastCurvatureShare * assumed))
        {
            return;
        }

        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                information[i, j] += (fall[i] * fall[j] / met) - (expected[i] * expected[j] / assumed);
            }
        }
    }
}
