using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Simulation.Homes;

/// <summary>
/// A simulated home: a script of movements goes through its sensors and its air. Everything streams, and the same seed
/// and script give the same result each time it is enumerated. The true speeds are the script's <see cref="Pass"/> items.
/// </summary>
internal sealed record Simulator(Home Home, int Seed)
{
    public SensorModel Sensors { get; init; } = new();

    public RadioModel Air { get; init; } = new();

    /// <summary>The PIR on each pin.</summary>
    public WiredPart Part { get; init; } = WiredPart.Ekmc;

    /// <summary>A home without noise, loss or collisions.</summary>
    public static Simulator Ideal(Home home) => new(home, Seed: 0) { Sensors = SensorModel.Ideal, Air = RadioModel.Ideal };

    /// <summary>A resident's script in this home.</summary>
    public IEnumerable<Movement> Live(Resident resident, double days, long startUtcMs = Scripts.StartUtcMs) =>
        resident.Live(Home, startUtcMs, days, Seed);

    /// <summary>What a wired recorder would log: every firing at its true time.</summary>
    public IEnumerable<Firing> Firings(IEnumerable<Movement> script) =>
        Sensors.Sense(Home, script, Seed)
            .Where(sent => sent.Signal is Signal.Motion or Signal.Opened or Signal.Closed)
            .Select(sent => new Firing(sent.UtcMs, sent.Sensor, sent.Signal != Signal.Closed));

    /// <summary>What the home's receiver and pins deliver. With both, the script is enumerated twice.</summary>
    public IEnumerable<SerialRead> Reads(IEnumerable<Movement> script)
    {
        IEnumerable<Transmission> noticed = Sensors.Sense(Home, script, Seed);
        IEnumerable<SerialRead> radio = Home.Receiver == ReceiverModel.None ? [] : Air.Receive(Home.Receiver, noticed, Seed);
        return Home.HasPins ? Timeline.Merge(radio, Wiring.Edges(Home, Part, noticed, Seed), read => read.UtcMs) : radio;
    }
}
