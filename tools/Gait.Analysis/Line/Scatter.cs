namespace Gait.Analysis.Line;

/// <summary>How the shapes of steady walks scatter: a covariance, held as its Cholesky factor.</summary>
internal readonly record struct Scatter(double Xx, double Yx, double Yy)
{
    /// <summary>In squared SDs. One steady walk in a hundred lies further out; a walk with a stop mostly does.</summary>
    public const double Reach = 9.2;

    /// <summary>The share of a normal variance that lies within <see cref="Reach"/>.</summary>
    private const double VarianceWithinReach = 0.953;

    /// <summary>About a centimetre of a line, which keeps times without noise from making every difference infinite.</summary>
    private const double LeastSd = 0.005;

    private const double MedianToSd = 1.4826;
    private const int Rounds = 3;

    /// <param name="offsets">Each shape less the middle of its direction. Those far out are passed over.</param>
    public static Scatter Of(Point[] offsets)
    {
        double StartSd(Func<Point, double> part) =>
            Math.Max(LeastSd, MedianToSd * MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace([.. offsets.Select(part)]));

        var scatter = new Scatter(StartSd(offset => Math.Abs(offset.X)), 0, StartSd(offset => Math.Abs(offset.Y)));
        for (int round = 0; round < Rounds; round++)
        {
            (double xx, double xy, double yy, int count) = (0, 0, 0, 0);
            foreach (Point offset in offsets)
            {
                if (scatter.InSds(offset).Squared < Reach)
                {
                    (xx, xy, yy, count) = (xx + (offset.X * offset.X), xy + (offset.X * offset.Y), yy + (offset.Y * offset.Y), count + 1);
                }
            }

            double degrees = Math.Max(1, count - WalkShape.Ways) * VarianceWithinReach;
            double sdX = Math.Max(LeastSd, Math.Sqrt(xx / degrees));
            double along = xy / degrees / sdX;
            scatter = new Scatter(sdX, along, Math.Sqrt(Math.Max(LeastSd * LeastSd, (yy / degrees) - (along * along))));
        }

        return scatter;
    }

    /// <summary>The same offset on axes along which walks scatter independently, with an SD of 1.</summary>
    public Point InSds(Point offset)
    {
        double x = offset.X / Xx;
        return new Point(x, (offset.Y - (Yx * x)) / Yy);
    }
}

internal readonly record struct Point(double X, double Y)
{
    public double Squared => Dot(this);

    public static Point operator +(Point left, Point right) => new(left.X + right.X, left.Y + right.Y);

    public static Point operator -(Point left, Point right) => new(left.X - right.X, left.Y - right.Y);

    public static Point operator *(Point point, double factor) => new(point.X * factor, point.Y * factor);

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);
}
