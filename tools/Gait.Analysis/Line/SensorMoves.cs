using Gait.Analysis.Common;
using Gait.Model.Records;

namespace Gait.Analysis.Line;

/// <summary>A move of the line, as the stored times show it.</summary>
/// <param name="FirstWalk">The place of the first walk after the move, in the list that was searched.</param>
/// <param name="Shift">What it did to the shape of all the sensors; null if one of them was down.</param>
internal sealed record FoundMove(int FirstWalk, ShapeShift? Shift);

/// <summary>Finds moved sensors from the stored firing times alone, so it does not matter what the gateway made of them.</summary>
internal static class SensorMoves
{
    /// <summary>Two searches date one move within this many four-sensor walks of each other.</summary>
    private const int OnsetErrorWalks = 8;

    /// <summary>A gateway stays strict for some dozens of walks after a habit has ended, so this many show what it makes of them.</summary>
    private const int JudgedWalks = 96;

    /// <summary>Moves that add up to less than this have put the sensor back.</summary>
    public const double BackWithinCm = 8;

    /// <param name="walks">In time order, flagged or not.</param>
    /// <param name="setup">Those between two recalibrations.</param>
    /// <param name="tapeCm">The tape-measure positions.</param>
    public static IEnumerable<FoundMove> Find(IReadOnlyList<UsableWalk> walks, Range setup, IReadOnlyList<double> tapeCm)
    {
        WalkShape[] shapes = WalkShape.Of(walks, setup, tapeCm.Count);
        int canBeDown = tapeCm.Count > WalkShape.FewestSensors ? tapeCm.Count : 0;
        List<int> unnamed = [.. Enumerable.Range(0, canBeDown).SelectMany(down => WhileDown(walks, setup, tapeCm, down))];
        List<FoundMove> moves = [];
        int from = 0;
        bool MostHave(WalkShape[] some, WalkFlag flags) => 2 * some.Count(shape => (walks[shape.Index].Source.Flags & flags) != 0) > some.Length;

        foreach ((int onset, ShapeShift shift) in new ShapeScan(shapes, tapeCm).Steps())
        {
            // A habit of stopping that begins or ends changes the shape too, and leaves the sensors where they were.
            (WalkShape[] before, WalkShape[] after) = (shapes[from..onset], [.. shapes[onset..].Take(JudgedWalks)]);
            bool stopped = MostHave(before, WalkFlag.StopLeftOut | (moves.Count == 0 ? WalkFlag.Unsteady : 0));
            bool stops = MostHave(after, WalkFlag.StopLeftOut)
                || (shift.Sensor is null && StopsMidway([.. after.Select(shape => walks[shape.Index])], tapeCm));
            from = onset;
            if (stopped ? !MostHave(after, WalkFlag.StopLeftOut | WalkFlag.Unsteady) : stops)
            {
                continue;
            }

            // A move made while another sensor was down is named once that one is back.
            int same = unnamed.FindIndex(walk => Math.Abs(shapes.Count(shape => shape.Index < walk) - onset) <= OnsetErrorWalks);
            int firstWalk = same < 0 ? shapes[onset].Index : unnamed[same];
            unnamed.Remove(firstWalk);
            moves.Add(new FoundMove(firstWalk, shift));
        }

        return moves.Concat(unnamed.Select(walk => new FoundMove(walk, null))).OrderBy(move => move.FirstWalk);
    }

    // A long stop in an outer gap looks like a move of the outer sensor, and the other sensors give the right speed either way.
    private static bool StopsMidway(UsableWalk[] walks, IReadOnlyList<double> tapeCm) => FiringPoints
        .EachWay(way => HabitualStop.GapOf(walks, FiringPoints.OfTape(tapeCm), way))
        .Any(gap => HabitualStop.IsInner(gap, tapeCm.Count));

    private static IEnumerable<int> WhileDown(IReadOnlyList<UsableWalk> walks, Range setup, IReadOnlyList<double> tapeCm, int down)
    {
        (int start, int until) = (setup.Start.Value, setup.End.Value);
        for (int i = start, since = start; i <= until; i++)
        {
            if (i < until && WalkShape.IsTimed(walks[i].Source, tapeCm.Count) && walks[i].Source.AtMs[down] is null)
            {
                continue;
            }

            if (i - since >= DeadSensors.Misses)
            {
                WalkShape[] shapes = WalkShape.Of(walks, Math.Max(start, since - ShapeScan.MostUsualWalks)..i, tapeCm.Count, down);
                foreach ((int onset, _) in new ShapeScan(shapes, [.. tapeCm.Where((_, sensor) => sensor != down)]).Steps())
                {
                    if (shapes[onset].Index >= since - OnsetErrorWalks)
                    {
                        yield return shapes[onset].Index;
                    }
                }
            }

            since = i + 1;
        }
    }
}
