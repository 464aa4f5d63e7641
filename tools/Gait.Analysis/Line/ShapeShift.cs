namespace Gait.Analysis.Line;

/// <summary>
/// The usual shape after a moment against that before it. Each sensor that moves pushes the shape along a straight path of
/// its own, so the path that the shape took names the sensor.
/// </summary>
internal sealed class ShapeShift
{
    /// <summary>What one sensor leaves unexplained must be this sure (a chi-squared) and this large to speak of several.</summary>
    private const double SureMisfit = 25;

    private const double LeastMisfitCm = 5;

    /// <param name="before">Its scatter is taken to hold for both.</param>
    /// <param name="after">The walks from the moment on.</param>
    /// <param name="tapeCm">The tape-measure positions of the three or four sensors that the shapes are of.</param>
    public ShapeShift(UsualShape before, UsualShape after, IReadOnlyList<double> tapeCm)
    {
        (Before, After) = (before, after);
        double lengthCm = tapeCm[^1] - tapeCm[0];
        (Point From, Point To, double Weight)[] ways =
        [
            .. Enumerable.Range(0, WalkShape.Ways)
                .Where(way => before.Centre(way) is not null && after.Centre(way) is not null)
                .Select(way => (before.Centre(way)!.Value, after.Centre(way)!.Value, 1 / (before.Variance(way) + after.Variance(way)))),
        ];

        // A scatter that few walks gave may be too narrow. This is the likelihood ratio that allows for it.
        double chiSquared = ways.Sum(way => way.Weight * before.Scatter.InSds(way.To - way.From).Squared);
        Evidence = before.Walks * Math.Log(1 + (chiSquared / Math.Max(1, before.Walks)));
        double Mean(Func<Point, Point, double> value) => ways.Sum(way => way.Weight * value(way.From, way.To)) / ways.Sum(way => way.Weight);
        if (ways.Length == 0 || tapeCm.Count < WalkShape.MostSensors)
        {
            // Three sensors show that one moved, and not which. An end that moves shifts the middle by half as much.
            SizeCm = ways.Length == 0 ? 0 : 2 * lengthCm * Math.Sqrt(Mean((from, to) => (to - from).Squared));
            Margin = double.PositiveInfinity;
            return;
        }

        Point Misfit(int sensor, Point from, Point to)
        {
            Point path = PathOf(sensor, from);
            Point pathInSds = before.Scatter.InSds(path);
            return to - from - (path * (before.Scatter.InSds(to - from).Dot(pathInSds) / pathInSds.Squared));
        }

        (double Misfit, int Sensor)[] ranked =
        [
            .. Enumerable.Range(0, WalkShape.MostSensors)
                .Select(sensor => (ways.Sum(way => way.Weight * before.Scatter.InSds(Misfit(sensor, way.From, way.To)).Squared), sensor))
                .Order(),
        ];
        int best = ranked[0].Sensor;
        double ShiftCm(Point from, Point to) => FiringPoints.Shift(from, to, best) * lengthCm;
        Margin = ranked[1].Misfit - ranked[0].Misfit;
        MovedCm = Mean(ShiftCm);
        SizeCm = Math.Sqrt(Mean((from, to) => Math.Pow(ShiftCm(from, to), 2)));
        double misfitCm = lengthCm * Math.Sqrt(Mean((from, to) => Misfit(best, from, to).Squared));
        Sensor = ranked[0].Misfit > SureMisfit && misfitCm > LeastMisfitCm ? null : best;
    }

    public UsualShape Before { get; }

    public UsualShape After { get; }

    /// <summary>That the shape changed at all: a chi-squared with up to four degrees of freedom.</summary>
    public double Evidence { get; }

    /// <summary>The sensor's place in the line; null where no one sensor explains the shift.</summary>
    public int? Sensor { get; }

    /// <summary>How much better the best sensor explains the shift than the next, as a difference of chi-squareds.</summary>
    public double Margin { get; }

    /// <summary>How far the best sensor's firing points went, whether or not the same way in both directions.</summary>
    public double SizeCm { get; }

    /// <summary>The mean of the two directions, positive toward the last sensor.</summary>
    public double MovedCm { get; }

    private static Point PathOf(int sensor, Point inner) => sensor switch
    {
        0 => new Point(1 - inner.X, 1 - inner.Y),
        1 => new Point(1, 0),
        2 => new Point(0, 1),
        _ => inner,
    };
}
