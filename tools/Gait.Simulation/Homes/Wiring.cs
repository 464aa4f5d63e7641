using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Simulation.Homes;

/// <summary>The wired sensors' counterpart of the air: what they notice becomes the edges that a board would stamp.</summary>
internal sealed class Wiring
{
    /// <summary>The scheduler's tick.</summary>
    private const int StampMs = 10;

    private const int LongestBounceMs = 8;

    private readonly WiredPart _part;
    private readonly SeededRandom _random;
    private readonly Dictionary<string, Output> _outputs;

    /// <summary>A PIR's motion, the end of its hold, or a switch's new state. The second key keeps the order within a millisecond.</summary>
    private readonly PriorityQueue<(Output Output, Signal Signal), (long AtMs, long Order)> _due = new();

    private long _order;

    private Wiring(Home home, WiredPart part, int seed)
    {
        _part = part;
        _random = new SeededRandom(seed, "wiring");
        _outputs = home.Sensors.Where(sensor => sensor.Pin is not null)
            .ToDictionary(sensor => sensor.Id, sensor => new Output(sensor, Draw(part.HoldMs), Draw(part.BlindMs)));
    }

    public static IEnumerable<SerialRead> Edges(Home home, WiredPart part, IEnumerable<Transmission> noticed, int seed)
    {
        var wiring = new Wiring(home, part, seed);
        foreach (Transmission next in noticed.Where(next => wiring._outputs.ContainsKey(next.Sensor)))
        {
            foreach (SerialRead edge in wiring.Until(next.UtcMs))
            {
                yield return edge;
            }

            wiring.Schedule(wiring._outputs[next.Sensor], next.Signal, next.UtcMs);
        }

        foreach (SerialRead edge in wiring.Until(long.MaxValue))
        {
            yield return edge;
        }
    }

    private void Schedule(Output output, Signal signal, long atMs)
    {
        Add(output, signal, atMs);
        if (signal != Signal.Motion)
        {
            // A switch bounces once.
            Add(output, signal == Signal.Opened ? Signal.Closed : Signal.Opened, atMs + 1);
            Add(output, signal, atMs + Draw((2, LongestBounceMs)));
            return;
        }

        for (long more = Draw((_part.Pulses.Least, _part.Pulses.Most + 1)) - 1; more > 0; more--)
        {
            atMs += Draw((150, 700));
            Add(output, signal, atMs);
        }
    }

    private IEnumerable<SerialRead> Until(long untilMs)
    {
        while (_due.TryPeek(out (Output Output, Signal Signal) next, out (long AtMs, long) key) && key.AtMs <= untilMs)
        {
            _due.Dequeue();
            (Output output, bool wasActive) = (next.Output, next.Output.IsActive);
            React(output, next.Signal, key.AtMs);
            if (output.IsActive != wasActive)
            {
                var edge = new PinEdge(output.Sensor.Pin!.Value, output.IsActive != output.Sensor.ActiveLow);
                yield return new SerialRead(key.AtMs - (key.AtMs % StampMs), edge.ToBytes());
            }
        }
    }

    private void React(Output output, Signal signal, long atMs)
    {
        if (signal == Signal.Motion && (output.IsActive || atMs >= output.OffAtMs + output.BlindMs))
        {
            (output.IsActive, output.OffAtMs) = (true, atMs + output.HoldMs);
            Add(output, Signal.Still, output.OffAtMs);
        }
        else if (signal is Signal.Opened or Signal.Closed || (signal == Signal.Still && atMs == output.OffAtMs))
        {
            output.IsActive = signal == Signal.Opened;
        }
    }

    private void Add(Output output, Signal signal, long atMs) => _due.Enqueue((output, signal), (atMs, _order++));

    private long Draw((int Least, int Most) range) => (long)_random.Between(range.Least, range.Most);

    private sealed record Output(Sensor Sensor, long HoldMs, long BlindMs)
    {
        public bool IsActive { get; set; }

        public long OffAtMs { get; set; }
    }
}
