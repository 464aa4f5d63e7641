using Gait.Analysis.Common;
using Gait.Model.Records;

namespace Gait.Analysis.Geometry;

/// <summary>Finds moved sensors from the stored firing times alone, so it does not matter what the gateway made of them.</summary>
internal static class SensorMoves
{
    /// <summary>A sensor that misses this many walks in a row is down, and the other three are watched on their own.</summary>
    private const int MissesOfDownSensor = 20;

    /// <summary>Two searches date one move within this many four-sensor walks of each other.</summary>
    private const int OnsetErrorWalks = 8;

    /// <summary>A gateway stays strict for some dozens of walks after a habit has ended, so this many show what it makes of them.</summary>
    private const int JudgedWalks = 96;

    /// <summary>Moves that add up to less than this have put the sensor back.</summary>
    public const double BackWithinCm = 8;

    /// <param name="walks">In time order, flagged or not.</param>
    /// <param name="setup">Those between two recalibrations.</param>
    /// <param name="tapeCm">The four tape-measure positions.</param>
    public static IEnumerable<FoundMove> Find(IReadOnlyList<UsableWalk> walks, Range setup, IReadOnlyList<double> tapeCm)
    {
        WalkShape[] shapes = WalkShape.Of(walks, setup);
        List<int> unnamed = [.. Enumerable.Range(0, WalkShape.Sensors).SelectMany(down => WhileDown(walks, setup, tapeCm, down))];
        List<FoundMove> moves = [];
        int from = 0;
        bool MostlyUnsteady(WalkShape[] some) =>
            2 * some.Count(shape => walks[shape.Index].Source.Flags.HasFlag(WalkFlag.Unsteady)) > some.Length;

        foreach ((int onset, ShapeShift shift) in new ShapeScan(shapes, tapeCm).Steps())
        {
            // The gateway refused the former shape and accepts this one, so a habit has ended. There is no level to carry.
            if (moves.Count == 0 && MostlyUnsteady(shapes[from..onset]) && !MostlyUnsteady([.. shapes[onset..].Take(JudgedWalks)]))
            {
                from = onset;
                continue;
            }

            // A move made while another sensor was down is named once that one is back.
            int same = unnamed.FindIndex(walk => Math.Abs(shapes.Count(shape => shape.Index < walk) - onset) <= OnsetErrorWalks);
            int firstWalk = same < 0 ? shapes[onset].Index : unnamed[same];
            unnamed.Remove(firstWalk);
            if (shift.Sensor is { } sensor)
            {
                FoundMove? last = moves.LastOrDefault();
                FiringPoints gateway = last?.GatewayPoints ?? FiringPoints.Of(
                    shift.Before, [.. shapes[from..onset].Take(ShapeScan.MostUsualWalks).Select(shape => walks[shape.Index])]);
                moves.Add(new FoundMove(firstWalk, sensor, shift.MovedCm, (last?.Points ?? gateway).After(shift.After, sensor), gateway)
                {
                    JoinsAnother = moves.Where(move => move.Sensor != sensor).GroupBy(move => move.Sensor)
                        .Any(other => Math.Abs(other.Sum(move => move.MovedCm ?? 0)) > BackWithinCm),
                });
            }
            else
            {
                moves.Add(new FoundMove(firstWalk));
            }

            from = onset;
        }

        return moves.Concat(unnamed.Select(walk => new FoundMove(walk))).OrderBy(move => move.FirstWalk);
    }

    private static IEnumerable<int> WhileDown(IReadOnlyList<UsableWalk> walks, Range setup, IReadOnlyList<double> tapeCm, int down)
    {
        (int start, int until) = (setup.Start.Value, setup.End.Value);
        for (int i = start, since = start; i <= until; i++)
        {
            if (i < until && WalkShape.IsTimed(walks[i].Source) && walks[i].Source.AtMs[down] is null)
            {
                continue;
            }

            if (i - since >= MissesOfDownSensor)
            {
                WalkShape[] shapes = WalkShape.Of(walks, Math.Max(start, since - ShapeScan.MostUsualWalks)..i, down);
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
