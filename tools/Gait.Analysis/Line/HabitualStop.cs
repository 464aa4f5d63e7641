using Gait.Analysis.Common;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Line;

/// <summary>Finds the gap in which most walks stop. The gateway decides whether there is such a habit, and its flags say so.</summary>
internal static class HabitualStop
{
    private const int LeastWalks = 12;

    /// <summary>Sensors that are put up with care leave a gap within half of this of its given length.</summary>
    private const double LeastExcessM = 0.08;

    /// <summary>
    /// An outer gap is rightly left out whether it has a stop or is wider than taped. An inner one that is wider makes its neighbours
    /// narrower, so it is left out only where the gateway has found the stop, or no misplacing explains the excess.
    /// </summary>
    private const double WidestInnerExcessM = 0.3;

    /// <summary>A stop takes evenly from the other gaps. A misplaced inner sensor takes from one of them alone.</summary>
    private const double MostUnevenShare = 0.5;

    /// <summary>Whether the gateway flagged so many of the walks as unsteady that the line or a habit must be the cause.</summary>
    public static bool AreOftenUnsteady(IEnumerable<UsableWalk> walks) =>
        walks.Take(ShapeScan.MostUsualWalks).Select(walk => walk.Source.Flags.HasFlag(WalkFlag.Unsteady)).ToArray() is { Length: >= LeastWalks } flags
        && 3 * flags.Count(flagged => flagged) > flags.Length;

    public static bool IsInner(int? gap, int sensors) => gap > 0 && gap < sensors - 2;

    /// <param name="walks">In time order, from a stretch in which no sensor moved.</param>
    /// <param name="given">The points of the tape measure or the calibration.</param>
    /// <param name="way">The direction.</param>
    public static int? GapOf(IEnumerable<UsableWalk> walks, FiringPoints given, int way)
    {
        IEnumerable<UsableWalk> thatWay = walks.Where(walk => WalkShape.WayOf(walk.Source) == way);
        WalkFlag marks = WalkFlag.StopLeftOut | (AreOftenUnsteady(thatWay) ? WalkFlag.Unsteady : 0);
        double[][] excessesM =
        [
            .. thatWay.Where(walk => (walk.Source.Flags & marks) != 0 && !WalkShape.IsMistimed(walk.Source))
                .Select(walk => WalkGaps.Of(walk.Source, given))
                .Where(gaps => gaps.Count == given.Sensors - 1)
                .Take(ShapeScan.MostUsualWalks)
                .Select(gaps => gaps.ExcessesM()),
        ];
        if (excessesM.Length < LeastWalks)
        {
            return null;
        }

        (double ExcessM, int Gap)[] usual =
            [.. Enumerable.Range(0, given.Sensors - 1).Select(gap => (excessesM.Select(walk => walk[gap]).Median(), gap)).OrderDescending()];
        bool isEven = usual[1].ExcessM - usual[^1].ExcessM < MostUnevenShare * usual[0].ExcessM;
        bool mayBeWide = IsInner(usual[0].Gap, given.Sensors) && thatWay.Count(walk => walk.Source.Flags.HasFlag(WalkFlag.StopLeftOut)) < LeastWalks;
        return usual[0].ExcessM > (mayBeWide ? WidestInnerExcessM : LeastExcessM) && isEven ? usual[0].Gap : null;
    }
}
