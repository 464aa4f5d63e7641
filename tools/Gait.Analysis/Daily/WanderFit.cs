namespace Gait.Analysis.Daily;

/// <summary>
/// Generalised least squares on weekly means that wander. A Kalman filter turns each column into independent surprises, after
/// which plain projection does the fit.
/// </summary>
internal sealed class WanderFit
{
    /// <summary>What is left of a column below this is rounding error.</summary>
    private const double LeastSquares = 1e-9;

    private readonly (double Kept, double Gain, double PerSd)[] _filter;
    private readonly List<double[]> _basis = [];
    private readonly double[] _left;
    private readonly double _logSds;

    /// <param name="weeks">In time order.</param>
    /// <param name="known">Columns that are fitted in any case.</param>
    /// <param name="correlation">Of the wander, from one week to the next.</param>
    /// <param name="wanderShare">The wander's variance over a usual week's own.</param>
    public WanderFit(WeekMean[] weeks, IEnumerable<double[]> known, double correlation, double wanderShare)
    {
        _filter = new (double, double, double)[weeks.Length];
        double variance = 0;
        for (int i = 0; i < weeks.Length; i++)
        {
            double kept = i == 0 ? 0 : Math.Pow(correlation, Math.Abs(weeks[i].Day - weeks[i - 1].Day) / 7);
            variance = (kept * kept * variance) + (wanderShare * (1 - (kept * kept)));
            double total = variance + weeks[i].Variance;
            _filter[i] = (kept, variance / total, 1 / Math.Sqrt(total));
            _logSds += Math.Log(total) / 2;
            variance *= 1 - _filter[i].Gain;
        }

        foreach (double[] column in known)
        {
            double[] rest = Rest(column);
            double squares = Dot(rest, rest);
            _basis.AddRange(squares > LeastSquares ? [[.. rest.Select(value => value / Math.Sqrt(squares))]] : []);
        }

        _left = Rest([.. weeks.Select(week => week.Speed)]);
        LogLikelihood = LogLikelihoodOf(Dot(_left, _left));
    }

    /// <summary>With the known columns alone, less a constant.</summary>
    public double LogLikelihood { get; }

    public (double LogLikelihood, double Amplitude) With(double[] sine, double[] cosine)
    {
        (double[] s, double[] c) = (Rest(sine), Rest(cosine));
        (double ss, double sc, double cc, double sy, double cy) = (Dot(s, s), Dot(s, c), Dot(c, c), Dot(s, _left), Dot(c, _left));
        double determinant = (ss * cc) - (sc * sc);
        if (determinant < LeastSquares)
        {
            return (LogLikelihood, 0);
        }

        (double a, double b) = (((cc * sy) - (sc * cy)) / determinant, ((ss * cy) - (sc * sy)) / determinant);
        return (LogLikelihoodOf(Dot(_left, _left) - (a * sy) - (b * cy)), double.Hypot(a, b));
    }

    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    private double LogLikelihoodOf(double squares) => (-(_left.Length - _basis.Count) * Math.Log(Math.Max(LeastSquares, squares)) / 2) - _logSds;

    // The column's surprises, less the part that the known columns explain.
    private double[] Rest(double[] column)
    {
        double[] rest = new double[column.Length];
        double level = 0;
        for (int i = 0; i < column.Length; i++)
        {
            level *= _filter[i].Kept;
            rest[i] = (column[i] - level) * _filter[i].PerSd;
            level += _filter[i].Gain * (column[i] - level);
        }

        foreach (double[] unit in _basis)
        {
            double along = Dot(rest, unit);
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] -= along * unit[i];
            }
        }

        return rest;
    }
}
