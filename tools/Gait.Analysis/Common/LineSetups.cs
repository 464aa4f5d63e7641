using Gait.Formats.Records;

namespace Gait.Analysis.Common;

/// <summary>Tells which walks were measured on the same scale. It looks at no walk after the one that it labels.</summary>
internal sealed class LineSetups
{
    /// <summary>A healthy sensor that misses three walks in ten does this once in ten thousand million.</summary>
    private const int MissesOfFailedSensor = 20;

    private const int MissesOfSuspectSensor = 4;
    private const int Sensors = 4;

    private readonly List<EquipmentEvent> _events = [];
    private readonly List<MeasuredWalk> _walks = [];
    private readonly int[] _missesInRow = new int[Sensors];
    private readonly Observations _observations;
    private int _setup;

    public LineSetups(Observations observations)
    {
        _observations = observations;
        var changes = new Queue<long>(observations.History.LineChangesUtcMs.Order());
        foreach (UsableWalk walk in observations.Walks)
        {
            bool changed = false;
            while (changes.TryPeek(out long changeUtcMs) && changeUtcMs <= walk.UtcMs)
            {
                changes.Dequeue();
                changed = true;
            }

            if (_walks.Count > 0 && (changed || IsCalibrated(walk) != IsCalibrated(_walks[^1].Walk)))
            {
                _events.Add(new EquipmentEvent(walk.Date, EquipmentEventKind.Recalibrated, null));
                _setup++;
            }

            Label(walk);
        }
    }

    /// <summary>Every usable walk, in time order.</summary>
    public IReadOnlyList<MeasuredWalk> Walks => _walks;

    public IReadOnlyList<EquipmentEvent> Events => _events;

    private static bool IsCalibrated(UsableWalk walk) => !walk.Source.Flags.HasFlag(WalkFlag.NotCalibrated);

    private void Label(UsableWalk walk)
    {
        int? missing = null;
        for (int sensor = 0; sensor < Math.Min(Sensors, walk.Source.AtMs.Count); sensor++)
        {
            if (walk.Source.AtMs[sensor] is null)
            {
                missing = sensor;
                if (++_missesInRow[sensor] == MissesOfFailedSensor)
                {
                    UsableWalk first = _walks[^(MissesOfFailedSensor - 1)].Walk;
                    _events.Add(new EquipmentEvent(first.Date, EquipmentEventKind.SensorFailed, NameOf(sensor)));
                }

                continue;
            }

            if (_missesInRow[sensor] >= MissesOfFailedSensor)
            {
                // A sensor that was taken down for a battery rarely goes back at the same angle.
                _events.Add(new EquipmentEvent(walk.Date, EquipmentEventKind.SensorBack, NameOf(sensor)));
                _setup++;
            }

            _missesInRow[sensor] = 0;
        }

        bool suspect = missing is { } index && _missesInRow[index] >= MissesOfSuspectSensor;
        _walks.Add(new MeasuredWalk(walk, new SpeedScale(_setup, missing, suspect)));
    }

    private string NameOf(int sensor) => _observations.Home.Line?.Sensors.ElementAtOrDefault(sensor) ?? $"number {sensor + 1}";
}
