using Gait.Analysis.Common;
using Gait.Model.Records;

namespace Gait.Analysis.Geometry;

/// <summary>
/// Finds walks that are flagged as unsteady only because nearly all walks that way have the same uneven gaps. The positions may be
/// wrong, or the person may stop by habit, so their speed is not known, but they can be compared with each other.
/// </summary>
internal static class RegularWalks
{
    private const int LeastWalks = 30;
    private const int LeastDays = 14;

    /// <summary>Stops of varying length scatter the shapes more than this many times as widely as steady walks do.</summary>
    private const double MostScatterRatio = 2;

    /// <summary>As a share of the line. A sensor's view does not reach further than this from its place, so more is a long stop.</summary>
    private const double MostMisfit = 0.25;

    /// <summary>In squared standard errors. A stop that grows longer shifts the shape, and would read as a slowing.</summary>
    private const double MostDrift = 12;

    private const int Parts = 4;

    /// <summary>The indices of such walks.</summary>
    /// <param name="walks">In time order, flagged or not.</param>
    /// <param name="range">A stretch with no recalibration or move.</param>
    /// <param name="tapeCm">The four tape-measure positions.</param>
    public static IEnumerable<int> In(IReadOnlyList<UsableWalk> walks, Range range, IReadOnlyList<double> tapeCm)
    {
        Point tape = new Point(tapeCm[1] - tapeCm[0], tapeCm[2] - tapeCm[0]) * (1 / (tapeCm[^1] - tapeCm[0]));
        bool IsFlagged(WalkShape shape) => walks[shape.Index].Source.Flags.HasFlag(WalkFlag.Unsteady);
        WalkShape[] shapes = WalkShape.Of(walks, range);
        WalkShape[] steady = [.. shapes.Where(shape => !IsFlagged(shape))];
        foreach (IGrouping<int, WalkShape> way in shapes.GroupBy(shape => shape.Way))
        {
            WalkShape[] flagged = [.. way.Where(IsFlagged)];
            if (2 * flagged.Length <= way.Count() || Math.Min(flagged.Length, steady.Length) < LeastWalks
                || flagged.DistinctBy(shape => shape.Date).Count() < LeastDays)
            {
                continue;
            }

            var usual = new UsualShape(flagged);
            if (usual.Centre(way.Key) is not { } centre
                || Math.Max(Math.Abs(centre.X - tape.X), Math.Abs(centre.Y - tape.Y)) > MostMisfit
                || Width(usual) > MostScatterRatio * Width(new UsualShape(steady)))
            {
                continue;
            }

            WalkShape[] near = [.. flagged.Where(shape => usual.Scatter.InSds(shape.Inner - centre).Squared < Scatter.Reach)];
            if (near.Chunk(1 + (near.Length / Parts)).All(part => Drift(part, usual) < MostDrift))
            {
                foreach (WalkShape shape in near)
                {
                    yield return shape.Index;
                }
            }
        }
    }

    private static double Width(UsualShape usual) => double.Hypot(usual.Scatter.Xx, double.Hypot(usual.Scatter.Yx, usual.Scatter.Yy));

    private static double Drift(WalkShape[] part, UsualShape usual) =>
        part.Aggregate(default(Point), (sum, shape) => sum + usual.Offset(shape)).Squared / part.Length;
}
