using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Line;

/// <summary>The shape that the steady walks of a stretch have in each direction. Walks with a stop do not bend it.</summary>
internal sealed class UsualShape
{
    /// <summary>A direction with fewer walks than this has no usual shape.</summary>
    private const int LeastWalks = 5;

    private const int Rounds = 2;

    private readonly Point?[] _centres = new Point?[WalkShape.Ways];
    private readonly double[] _variances = new double[WalkShape.Ways];

    /// <param name="shapes">In time order.</param>
    /// <param name="like">A longer stretch of the same line, whose scatter stands in for that of a short one.</param>
    public UsualShape(ArraySegment<WalkShape> shapes, UsualShape? like = null)
    {
        WalkShape[][] ways = [[.. shapes.Where(shape => shape.Way == 0)], [.. shapes.Where(shape => shape.Way == 1)]];
        Point[] medians = [.. ways.Select(Median)];
        Scatter = like?.Scatter ?? Scatter.Of([.. shapes.Select(shape => shape.Inner - medians[shape.Way])]);
        var days = new List<(int Walks, Point Sum)>[WalkShape.Ways];
        for (int way = 0; way < WalkShape.Ways; way++)
        {
            Point centre = medians[way];
            for (int round = 0; round < Rounds; round++)
            {
                List<(int Walks, Point Sum)> near = DaysNear(ways[way], centre);
                centre += near.Aggregate(default(Point), (sum, day) => sum + day.Sum) * (1.0 / Math.Max(1, near.Sum(day => day.Walks)));
            }

            days[way] = DaysNear(ways[way], centre);
            _centres[way] = days[way].Sum(day => day.Walks) >= LeastWalks ? centre : null;
        }

        // The path under the line differs from day to day, so many walks of one day tell less than their number suggests.
        (int Walks, Point Sum)[] all = [.. days.SelectMany(way => way)];
        double excess = all.Sum(day => (Scatter.InSds(day.Sum).Squared / (2 * day.Walks)) - 1);
        Walks = all.Sum(day => day.Walks);
        NearShare = (double)Walks / shapes.Count;
        DayVariance = like?.DayVariance ?? Math.Max(0, excess / Math.Max(1, Walks));
        for (int way = 0; way < WalkShape.Ways; way++)
        {
            double walks = days[way].Sum(day => day.Walks);
            _variances[way] = (walks + (DayVariance * days[way].Sum(day => (double)day.Walks * day.Walks))) / (walks * walks);
        }
    }

    public Scatter Scatter { get; }

    /// <summary>The walks near the centres.</summary>
    public int Walks { get; }

    /// <summary>Their share of all the walks.</summary>
    public double NearShare { get; }

    /// <summary>The variance that the walks of a day share, in squared SDs of one walk.</summary>
    private double DayVariance { get; }

    /// <summary>Null for a direction with too few walks.</summary>
    public Point? Centre(int way) => _centres[way];

    /// <summary>The centre's error, in squared SDs of one walk.</summary>
    public double Variance(int way) => _variances[way];

    /// <summary>How far a walk lies from the centre, in SDs. A far one is drawn in, so that one stop weighs little.</summary>
    public Point Offset(WalkShape shape)
    {
        Point offset = _centres[shape.Way] is { } centre ? Scatter.InSds(shape.Inner - centre) : default;
        return offset.Squared > Scatter.Reach ? offset * Math.Sqrt(Scatter.Reach / offset.Squared) : offset;
    }

    private static Point Median(WalkShape[] shapes) => new(
        ArrayStatistics.MedianInplace([.. shapes.Select(shape => shape.Inner.X)]),
        ArrayStatistics.MedianInplace([.. shapes.Select(shape => shape.Inner.Y)]));

    // For each day, the walks within reach of the centre and the sum of their offsets from it.
    private List<(int Walks, Point Sum)> DaysNear(WalkShape[] shapes, Point centre)
    {
        List<(int Walks, Point Sum)> days = [];
        NodaTime.LocalDate? date = null;
        foreach (WalkShape shape in shapes)
        {
            if (Scatter.InSds(shape.Inner - centre).Squared < Scatter.Reach)
            {
                if (shape.Date != date)
                {
                    date = shape.Date;
                    days.Add(default);
                }

                days[^1] = (days[^1].Walks + 1, days[^1].Sum + (shape.Inner - centre));
            }
        }

        return days;
    }
}
