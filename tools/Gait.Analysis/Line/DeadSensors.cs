using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Analysis.Line;

/// <summary>Dates the stretches in which a line sensor was missing from every walk. The other sensors carry the level across.</summary>
internal static class DeadSensors
{
    /// <summary>A healthy sensor that misses three walks in ten does this once in ten thousand million.</summary>
    public const int Misses = 20;

    /// <param name="walks">In time order, flagged or not.</param>
    /// <param name="line">Gives the sensors' names.</param>
    public static IEnumerable<EquipmentEvent> Events(IEnumerable<UsableWalk> walks, SensorLine? line)
    {
        var runs = new (int Misses, UsableWalk First)[WalkShape.MostSensors];
        foreach (UsableWalk walk in walks.Where(walk => !walk.Source.Flags.HasFlag(WalkFlag.MayBeChance)))
        {
            for (int place = 0; place < Math.Min(runs.Length, walk.Source.AtMs.Count); place++)
            {
                (int misses, UsableWalk first) = runs[place];
                bool isHeard = walk.Source.AtMs[place] is not null;
                runs[place] = isHeard ? default : (misses + 1, misses == 0 ? walk : first);
                if (isHeard ? misses >= Misses : misses + 1 == Misses)
                {
                    yield return isHeard
                        ? new EquipmentEvent(walk.Date, EquipmentEventKind.SensorBack, MeasuredLine.NameOf(line, place))
                        : new EquipmentEvent(first.Date, EquipmentEventKind.SensorFailed, MeasuredLine.NameOf(line, place));
                }
            }
        }
    }
}
