using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using NodaTime;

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
        var runs = new (int Misses, LocalDate? Since)[WalkShape.MostSensors];
        foreach (UsableWalk walk in walks)
        {
            // False triggers on the other sensors make walks without a sound one, so those can date a failure and cannot prove it.
            int evidence = walk.Source.Flags.HasFlag(WalkFlag.MayBeChance) ? 0 : 1;
            for (int place = 0; place < Math.Min(runs.Length, walk.Source.AtMs.Count); place++)
            {
                (int misses, LocalDate since) = (runs[place].Misses, runs[place].Since ?? walk.Date);
                bool isHeard = walk.Source.AtMs[place] is not null;
                runs[place] = isHeard ? (0, null) : (misses + evidence, since);
                if (isHeard ? misses >= Misses : misses < Misses && misses + evidence == Misses)
                {
                    yield return isHeard
                        ? new EquipmentEvent(walk.Date, EquipmentEventKind.SensorBack, MeasuredLine.NameOf(line, place))
                        : new EquipmentEvent(since, EquipmentEventKind.SensorFailed, MeasuredLine.NameOf(line, place));
                }
            }
        }
    }
}
