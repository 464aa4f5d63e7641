using Gait.Model.Homes;
using Gait.Model.Records;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Sensors;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace Gait.Gateway.Replaying;

/// <summary>Runs recordings through the firmware at full speed, in constant memory.</summary>
internal static class Replay
{
    /// <summary>A stretch of a log with this many firings, all on whole seconds, has no finer times, and its walks are flagged.</summary>
    private const int MinCoarseFirings = 8;

    private const int ChunkFirings = 256;

    public static void Capture(Home home, IEnumerable<SerialRead> reads, Action<PublishedMessage> publish) =>
        Capture(new ReplayRun(home, publish), reads);

    public static void Capture(ReplayRun run, IEnumerable<SerialRead> reads)
    {
        foreach (SerialRead read in reads)
        {
            long atMs = run.MonotonicMs(read.UtcMs);
            if (read.Edge is { } edge)
            {
                run.Board.Drive(atMs, edge.Pin, edge.IsHigh);
            }
            else
            {
                run.Board.Receive(atMs, read.Bytes);
            }
        }

        run.Finish();
    }

    public static void Firings(Home home, IEnumerable<Firing> firings, Action<PublishedMessage> publish) =>
        Firings(new ReplayRun(home, publish), home, firings);

    /// <summary>Firings of sensors that the home does not have are passed over.</summary>
    public static void Firings(ReplayRun run, Home home, IEnumerable<Firing> firings)
    {
        Dictionary<string, int> indexes = home.Sensors.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        bool coarse = false;
        foreach (Firing[] stretch in firings.Chunk(ChunkFirings))
        {
            coarse = (coarse || stretch.Length >= MinCoarseFirings) && Array.TrueForAll(stretch, firing => firing.UtcMs % 1000 == 0);
            foreach (Firing firing in stretch)
            {
                if (indexes.TryGetValue(firing.Sensor, out int sensor))
                {
                    long atMs = run.MonotonicMs(firing.UtcMs);
                    run.Board.Fire(atMs, sensor, firing.Active, coarse);
                }
            }
        }

        run.Finish();
    }

    /// <summary>The radio stage alone, with no address known. Lazy, so it can follow a live port.</summary>
    public static IEnumerable<HeardBurst> Bursts(ReceiverModel receiver, IEnumerable<SerialRead> reads) =>
        Bursts(new Home("radio", []) { Receiver = receiver }, reads);

    /// <summary>The same, with the firings of the home's wired sensors.</summary>
    public static IEnumerable<HeardBurst> Bursts(Home home, IEnumerable<SerialRead> reads)
    {
        var heard = new BurstQueue(home);
        var wired = new WiredSensors(DeviceSettings.Of(home), warmMs: 0, heard);
        var addresses = new AddressBook();
        var merger = new BurstMerger(addresses, 0, heard);
        var framer = new Framer(home.Receiver == ReceiverModel.Mr26a, addresses, new RadioCounters(), merger);
        var now = new StepTime();
        foreach (SerialRead read in reads)
        {
            // An empty read only tells the time.
            now.Begin(read.UtcMs);
            framer.Settle(read.UtcMs);
            merger.Tick(now);
            wired.Take(read.Edge is { } edge ? (edge.Pin << Edge.PinShift) | (edge.IsHigh ? Edge.High : 0) : -1, read.UtcMs);
            framer.Push(read.Bytes, read.Edge is null ? read.Bytes.Length : 0, read.UtcMs, late: false);
            while (heard.TryDequeue(out HeardBurst? burst))
            {
                yield return burst;
            }
        }

        framer.Settle(Millis.Never);
        merger.CloseAll();
        wired.Take(-1, Millis.Never);
        while (heard.TryDequeue(out HeardBurst? burst))
        {
            yield return burst;
        }
    }

    private sealed class BurstQueue(Home home) : Queue<HeardBurst>, IBurstSink, IPinSink
    {
        public void OnBurst(Burst burst) => Enqueue(new HeardBurst(
            burst.FirstMs, Address.Format(Frame.AddressOf(burst.Frame)),
            RadioFeed.StateOf(Frame.KindOf(burst.Frame) == FrameKind.Contact, Frame.IsActive(burst.Frame)), burst.Heard));

        public void OnPinFiring(int sensor, bool active, long atMs, bool uncertain) => Enqueue(new HeardBurst(
            atMs, home.Sensors[sensor].Source!, RadioFeed.StateOf(home.Sensors[sensor].Kind != SensorKind.Motion, active), Copies: 1));
    }
}
