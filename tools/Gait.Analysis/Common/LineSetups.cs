using Gait.Analysis.Geometry;
using Gait.Model.Records;

namespace Gait.Analysis.Common;

/// <summary>
/// Puts the walks on one scale as far as it can, and tells where it cannot. After one sensor has moved, each walk is measured
/// again from its firing times. Only a recalibration, or a move that no one sensor explains, begins a new set-up.
/// </summary>
internal sealed class LineSetups
{
    /// <summary>A healthy sensor that misses three walks in ten does this once in ten thousand million.</summary>
    private const int MissesOfFailedSensor = 20;

    private const int MissesOfSuspectSensor = 4;

    private readonly List<EquipmentEvent> _events = [];
    private readonly List<MeasuredWalk> _walks = [];
    private readonly List<MeasuredWalk> _uneven = [];
    private readonly int[] _missesInRow = new int[WalkShape.Sensors];
    private readonly Observations _observations;
    private int _setup;

    public LineSetups(Observations observations)
    {
        _observations = observations;
        IReadOnlyList<UsableWalk> walks = observations.WalksAsStored;
        foreach (Range calibration in Calibrations(walks, observations.History.LineChangesUtcMs))
        {
            if (calibration.Start.Value > 0)
            {
                Note(new EquipmentEvent(walks[calibration.Start.Value].Date, EquipmentEventKind.Recalibrated, null));
            }

            var moves = new Queue<FoundMove>(
                observations.Home.Line is { } line ? SensorMoves.Find(walks, calibration, line.PositionsCm) : []);
            int unmovedUntil = moves.TryPeek(out FoundMove? first) ? first.FirstWalk : calibration.End.Value;
            HashSet<int> regular = !observations.KeepsFlagged && observations.Home.Line is { } taped
                ? [.. RegularWalks.In(walks, calibration.Start..unmovedUntil, taped.PositionsCm)]
                : [];
            FoundMove? latest = null;
            for (int i = calibration.Start.Value; i < calibration.End.Value; i++)
            {
                while (moves.TryPeek(out FoundMove? move) && move.FirstWalk <= i)
                {
                    latest = moves.Dequeue();
                    string? name = move.Sensor is { } sensor ? NameOf(sensor) : null;
                    Note(new EquipmentEvent(walks[i].Date, EquipmentEventKind.SensorMoved, name) { MovedCm = move.MovedCm });
                }

                Take(walks[i], latest);
                if (regular.Contains(i))
                {
                    _uneven.Add(new MeasuredWalk(walks[i], new SpeedScale(_setup, null, false, WalkShape.WayOf(walks[i].Source))));
                }
            }
        }

        Events = [.. _events.OrderBy(happening => happening.Date)];
    }

    /// <summary>Every usable walk, in time order.</summary>
    public IReadOnlyList<MeasuredWalk> Walks => _walks;

    /// <summary>The usable walks and the <see cref="RegularWalks"/>, in time order. They can show a change, but give no mean.</summary>
    public IReadOnlyList<MeasuredWalk> ComparableWalks => field ??= [.. _walks.Concat(_uneven).OrderBy(walk => walk.Walk.UtcMs)];

    /// <summary>In the order of their dates.</summary>
    public IReadOnlyList<EquipmentEvent> Events { get; }

    /// <summary>How many of the walks have a speed other than the stored one, because a sensor had moved.</summary>
    public int RemeasuredWalks { get; private set; }

    private static IEnumerable<Range> Calibrations(IReadOnlyList<UsableWalk> walks, IEnumerable<long> changesUtcMs)
    {
        var changes = new Queue<long>(changesUtcMs.Order());
        int start = 0;
        for (int i = 0; i < walks.Count; i++)
        {
            bool changed = IsCalibrated(walks[i]) != IsCalibrated(walks[start]);
            while (changes.TryPeek(out long changeUtcMs) && changeUtcMs <= walks[i].UtcMs)
            {
                changes.Dequeue();
                changed = true;
            }

            if (changed && i > 0)
            {
                yield return start..i;
                start = i;
            }
        }

        yield return start..walks.Count;
    }

    private static bool IsCalibrated(UsableWalk walk) => !walk.Source.Flags.HasFlag(WalkFlag.NotCalibrated);

    private void Note(EquipmentEvent happening)
    {
        _events.Add(happening);
        _setup += happening.KeepsLevel || _walks.Count == 0 || _walks[^1].Scale.Setup < _setup ? 0 : 1;
    }

    private void Take(UsableWalk walk, FoundMove? move)
    {
        Walk stored = walk.Source;
        bool unsteady = stored.Flags.HasFlag(WalkFlag.Unsteady);
        bool uncertain = stored.Flags.HasFlag(WalkFlag.TimingUncertain);
        double? speed = null;
        if (move is { Points: { } points, GatewayPoints: { } gateway } && WalkShape.IsTimed(stored))
        {
            // The gateway's flags stand unless the move explains them.
            unsteady = points.IsOffPace(stored) || (unsteady && !move.JoinsAnother && !gateway.IsOffPace(stored));
            uncertain = WalkShape.IsMistimed(stored);
            speed = points.SpeedOf(stored);
        }

        if (_observations.KeepsFlagged || !(unsteady || uncertain))
        {
            RemeasuredWalks += speed is null ? 0 : 1;
            Label(walk with { Speed = speed ?? walk.Speed });
        }
    }

    private void Label(UsableWalk walk)
    {
        int? missing = null;
        for (int sensor = 0; sensor < Math.Min(WalkShape.Sensors, walk.Source.AtMs.Count); sensor++)
        {
            if (walk.Source.AtMs[sensor] is null)
            {
                missing = sensor;
                if (++_missesInRow[sensor] == MissesOfFailedSensor)
                {
                    UsableWalk first = _walks[^(MissesOfFailedSensor - 1)].Walk;
                    Note(new EquipmentEvent(first.Date, EquipmentEventKind.SensorFailed, NameOf(sensor)));
                }

                continue;
            }

            if (_missesInRow[sensor] >= MissesOfFailedSensor)
            {
                Note(new EquipmentEvent(walk.Date, EquipmentEventKind.SensorBack, NameOf(sensor)));
            }

            _missesInRow[sensor] = 0;
        }

        bool suspect = missing is { } index && _missesInRow[index] >= MissesOfSuspectSensor;
        _walks.Add(new MeasuredWalk(walk, new SpeedScale(_setup, missing, suspect)));
    }

    private string NameOf(int sensor) => _observations.Home.Line?.Sensors.ElementAtOrDefault(sensor) ?? $"number {sensor + 1}";
}
