using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>One simulated sensor: its own timers, and what it last did.</summary>
internal sealed class SensorState(Sensor sensor, SensorModel model, SeededRandom random)
{
    private readonly bool _lowBattery = model.LowBattery.Contains(sensor.Id);

    public Sensor Sensor => sensor;

    public long DeadTimeMs { get; } = (long)random.Between(model.DeadTimeMs.Least, model.DeadTimeMs.Most);

    public long OffDelayMs { get; } = (long)random.Between(55_000, 85_000);

    public long HeartbeatMs { get; } = (long)random.Between(60, 90) * 60_000;

    public long BlindUntilMs { get; set; } = long.MinValue;

    public long OffAtMs { get; set; }

    public bool Active { get; set; }

    public X10Code? Code(Signal signal) => sensor.Address switch
    {
        null => null,
        string address when signal is Signal.Dusk or Signal.Dawn => X10Code.Standard(address, signal == Signal.Dusk, unitsLater: 1),
        string address => X10Code.Of(address, sensor.Kind, Active || signal == Signal.Motion, _lowBattery),
    };
}
