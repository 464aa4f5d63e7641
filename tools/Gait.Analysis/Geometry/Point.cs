namespace Gait.Analysis.Geometry;

internal readonly record struct Point(double X, double Y)
{
    public double Squared => Dot(this);

    public static Point operator +(Point left, Point right) => new(left.X + right.X, left.Y + right.Y);

    public static Point operator -(Point left, Point right) => new(left.X - right.X, left.Y - right.Y);

    public static Point operator *(Point point, double factor) => new(point.X * factor, point.Y * factor);

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);
}
