using Gait.Analysis.Common;
using Gait.Model.Records;

namespace Gait.Analysis.Geometry;

/// <summary>Where along the hall each sensor fires, in metres, for each direction. With them a walk's times give its speed.</summary>
internal sealed class FiringPoints
{
    // The gateway's limits for flag 1, so that the same walks count before a move and after it.
    private const double OffPaceM = 0.22;
    private const double OffPaceShare = 0.15;

    private readonly double[][] _metres;

    private FiringPoints(Func<int, double[]> ofWay) => _metres = [.. Enumerable.Range(0, WalkShape.Ways).Select(ofWay)];

    /// <summary>The points that give these walks the speeds that the gateway gave them, calibrated or not.</summary>
    /// <param name="usual">The walks' usual shape.</param>
    /// <param name="walks">Walks that all four sensors saw.</param>
    public static FiringPoints Of(UsualShape usual, IReadOnlyList<UsableWalk> walks) => new(way =>
    {
        int known = KnownWay(way, usual);
        UsableWalk[] all = [.. walks.Where(walk => WalkShape.WayOf(walk.Source) == known)];
        UsableWalk[] steady = [.. all.Where(walk => !walk.Source.Flags.HasFlag(WalkFlag.Unsteady))];
        UsableWalk[] used = steady.Length > 0 ? steady : all;
        double lengthM = used.Sum(walk => walk.Speed) / used.Sum(walk => 1 / Seconds(walk.Source, 0, WalkShape.Sensors - 1));
        return [.. Shares(usual.Centre(known).GetValueOrDefault()).Select(share => share * lengthM)];
    });

    /// <summary>How far one sensor went, as a share of the line, if the other three stayed.</summary>
    public static double Shift(Point from, Point to, int sensor) => Fit(Shares(from), Shares(to), sensor)[sensor] - Shares(from)[sensor];

    /// <summary>The points after one sensor moved. The three that stayed give the new shape its size.</summary>
    public FiringPoints After(UsualShape usual, int sensor) =>
        new(way => Fit(_metres[KnownWay(way, usual)], Shares(usual.Centre(KnownWay(way, usual)).GetValueOrDefault()), sensor));

    /// <summary>In m/s, between the outermost sensors that were heard. Null where the times give none.</summary>
    public double? SpeedOf(Walk walk)
    {
        (int first, int last) = Ends(walk);
        double[] metres = _metres[WalkShape.WayOf(walk)];
        return last > first && Seconds(walk, first, last) > 0 ? (metres[last] - metres[first]) / Seconds(walk, first, last) : null;
    }

    /// <summary>Whether any gap is too long or too short for a walk at one pace.</summary>
    public bool IsOffPace(Walk walk)
    {
        (int first, int last) = Ends(walk);
        double[] metres = _metres[WalkShape.WayOf(walk)];
        double speed = SpeedOf(walk).GetValueOrDefault();
        double limitM = Math.Max(OffPaceM, OffPaceShare * (metres[last] - metres[first]));
        for (int sensor = first + 1, previous = first; sensor <= last; sensor++)
        {
            if (walk.AtMs[sensor] is not null)
            {
                if (Math.Abs((speed * Seconds(walk, previous, sensor)) - (metres[sensor] - metres[previous])) > limitM)
                {
                    return true;
                }

                previous = sensor;
            }
        }

        return false;
    }

    private static int KnownWay(int way, UsualShape usual) => usual.Centre(way) is null ? 1 - way : way;

    private static double[] Shares(Point inner) => [0, inner.X, inner.Y, 1];

    private static double Seconds(Walk walk, int from, int to) =>
        Math.Abs((double)walk.AtMs[to].GetValueOrDefault() - walk.AtMs[from].GetValueOrDefault()) / 1000;

    private static (int First, int Last) Ends(Walk walk) =>
        (walk.AtMs[0] is null ? 1 : 0, WalkShape.Sensors - (walk.AtMs[^1] is null ? 2 : 1)) is var (first, last)
        && walk.AtMs[first] is not null && walk.AtMs[last] is not null
            ? (first, last)
            : default;

    // Stretches and slides the shares until the sensors that stayed lie where they were.
    private static double[] Fit(double[] old, double[] shares, int moved)
    {
        int[] stayed = [.. Enumerable.Range(0, WalkShape.Sensors).Where(sensor => sensor != moved)];
        (double offset, double stretch) = MathNet.Numerics.Fit.Line([.. stayed.Select(i => shares[i])], [.. stayed.Select(i => old[i])]);
        return [.. shares.Select(share => offset + (stretch * share))];
    }
}
