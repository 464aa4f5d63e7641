using Gait.Model.Homes;
using NodaTime;

namespace Gait.Simulation.Homes;

/// <summary>A home's sensors through time: dead time, the OFF delay, heartbeats, dusk and dawn.</summary>
internal sealed class SensorSet
{
    private readonly SensorModel _model;
    private readonly Home _home;
    private readonly SeededRandom _random;
    private readonly SeededRandom _pulses;
    private readonly LineOptics? _optics;
    private readonly Dictionary<string, SensorState> _sensors;
    private readonly PriorityQueue<(SensorState Sensor, Signal Signal), long> _due = new();
    private long _timersEndMs = long.MaxValue;
    private bool _started;

    public SensorSet(SensorModel model, Home home, int seed)
    {
        _model = model;
        _home = home;
        _random = new SeededRandom(seed, "sensors");
        _pulses = new SeededRandom(seed, "pulses");
        _optics = home.Line is null ? null : new LineOptics(model, home.Line, seed) { NoticesLeaving = home.HasWiredLine };
        _sensors = home.Sensors.ToDictionary(sensor => sensor.Id, sensor => new SensorState(sensor, model, _random));
    }

    public void Expose(Movement movement)
    {
        if (!_started)
        {
            _started = true;
            StartTimers(movement.UtcMs);
        }

        if (movement is Motion motion)
        {
            SensorState state = _sensors[motion.Sensor];
            if (state.Sensor.Kind != SensorKind.Motion)
            {
                _due.Enqueue((state, motion.Active ? Signal.Opened : Signal.Closed), motion.UtcMs);
            }
            else if (motion.Active)
            {
                _due.Enqueue((state, Signal.Motion), motion.UtcMs);
            }
        }
        else if (_optics is not null && movement is Pass or Track)
        {
            foreach (Motion trigger in movement is Pass pass ? _optics.Triggers(pass) : _optics.Triggers((Track)movement))
            {
                long atMs = trigger.UtcMs;
                for (int left = _model.Pulses.Least + _pulses.Below(_model.Pulses.Most - _model.Pulses.Least + 1); left > 0; left--)
                {
                    Expose(trigger with { UtcMs = atMs });
                    atMs += (long)_pulses.Between(_model.PulseGapMs.Least, _model.PulseGapMs.Most);
                }

                if (_model.EchoChance > 0 && _pulses.Chance(_model.EchoChance))
                {
                    Expose(trigger with { UtcMs = trigger.UtcMs + (long)_pulses.Between(_model.EchoMs.Least, _model.EchoMs.Most) });
                }
            }
        }
    }

    /// <summary>Heartbeats, dusk and dawn would go on for ever: this drops those after the script's end.</summary>
    public void EndTimersAt(long utcMs) => _timersEndMs = utcMs;

    public bool TryTransmit(long untilMs, out Transmission transmission)
    {
        while (_due.TryPeek(out (SensorState Sensor, Signal Signal) next, out long atMs) && atMs <= untilMs)
        {
            _due.Dequeue();
            if (React(next.Sensor, next.Signal, atMs))
            {
                transmission = new Transmission(atMs, next.Sensor.Sensor.Id, next.Signal, next.Sensor.Code(next.Signal));
                return true;
            }
        }

        transmission = default;
        return false;
    }

    private bool React(SensorState state, Signal signal, long atMs)
    {
        switch (signal)
        {
            // A wired part has timers of its own, which come in the next layer.
            case Signal.Motion when state.Sensor.Pin is not null:
                return true;
            case Signal.Motion when atMs >= state.BlindUntilMs:
                state.Active = _model.SendsOff;
                state.BlindUntilMs = atMs + state.DeadTimeMs;
                state.OffAtMs = atMs + state.OffDelayMs;
                if (_model.SendsOff)
                {
                    _due.Enqueue((state, Signal.Still), state.OffAtMs);
                }

                return true;
            case Signal.Still when atMs == state.OffAtMs:
            case Signal.Opened or Signal.Closed:
                state.Active = signal == Signal.Opened;
                return true;
            case Signal.Heartbeat when atMs <= _timersEndMs:
                _due.Enqueue((state, signal), atMs + state.HeartbeatMs);
                return true;
            case Signal.Dusk or Signal.Dawn when atMs <= _timersEndMs:
                _due.Enqueue((state, signal), atMs + TimeSpan.MillisecondsPerDay);
                return true;
            default:
                return false;
        }
    }

    private void StartTimers(long startMs)
    {
        foreach (SensorState state in _sensors.Values.Where(state => state.Sensor.Address is not null))
        {
            if (X10Code.IsSecurity(state.Sensor.Address!))
            {
                _due.Enqueue((state, Signal.Heartbeat), startMs + (long)_random.Between(0, state.HeartbeatMs));
            }
            else if (_model.SendsDuskAndDawn && state.Sensor.Kind == SensorKind.Motion)
            {
                _due.Enqueue((state, Signal.Dawn), NextLocalHour(startMs, _random.Between(6, 7)));
                _due.Enqueue((state, Signal.Dusk), NextLocalHour(startMs, _random.Between(18, 19)));
            }
        }
    }

    private long NextLocalHour(long fromMs, double hour)
    {
        long sinceMidnightMs = Instant.FromUnixTimeMilliseconds(fromMs).InZone(_home.Zone).TickOfDay / TimeSpan.TicksPerMillisecond;
        long waitMs = (long)(hour * TimeSpan.MillisecondsPerHour) - sinceMidnightMs;
        return fromMs + (waitMs < 0 ? waitMs + TimeSpan.MillisecondsPerDay : waitMs);
    }
}
