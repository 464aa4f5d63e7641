using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using GatewayFirmware.Emulation;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>A simulated flat with about 100 walks and 3,000 firings a day, which is what the journal is sized for.</summary>
internal static class BusyHome
{
    public static Simulator Simulator { get; } = new(SampleHomes.Flat(), Seed: 1);

    public static IEnumerable<Movement> Live(double days) => Simulator.Live(new Resident { WalksPerDay = 100, MotionsPerDay = 2350 }, days);

    public static IEnumerable<SerialRead> Reads(double days) => Simulator.Reads(Live(days));

    /// <summary>A started board whose monotonic clock counts from the simulation's start.</summary>
    public static EmulatedBoard Board(ISubscriber? subscriber = null, int quotaBytes = EmulatedBoard.SmallQuotaBytes)
    {
        var board = new EmulatedBoard(DeviceSettings.Encode(Simulator.Home), subscriber ?? new Nobody(), quotaBytes: quotaBytes);
        board.Clock.UtcMs = Scripts.StartUtcMs;
        board.Start();
        return board;
    }

    public static void Feed(EmulatedBoard board, IEnumerable<SerialRead> reads)
    {
        foreach (SerialRead read in reads)
        {
            board.Receive(read.UtcMs - Scripts.StartUtcMs, read.Bytes);
        }
    }

    /// <summary>Over ten days on a board whose flash has filled: the reads, those during which anything was allocated, and the new files.</summary>
    public static (int Reads, int Allocating, int NewFiles) Allocation()
    {
        const long WarmUntilUtcMs = Scripts.StartUtcMs + (20 * TimeSpan.MillisecondsPerDay);
        EmulatedBoard board = Board();
        Feed(board, Reads(30).TakeWhile(read => read.UtcMs < WarmUntilUtcMs));
        HashSet<string> files = [.. board.Flash.List()];
        (int reads, int allocating, int oldFiles) = (0, 0, files.Count);
        foreach (SerialRead read in Reads(30).SkipWhile(read => read.UtcMs < WarmUntilUtcMs))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            board.Receive(read.UtcMs - Scripts.StartUtcMs, read.Bytes);
            reads++;
            if (GC.GetAllocatedBytesForCurrentThread() != before)
            {
                allocating++;
                files.UnionWith(board.Flash.List());
            }
        }

        return (reads, allocating, files.Count - oldFiles);
    }

    private sealed class Nobody : ISubscriber
    {
        public void OnMessage(string topic, byte[] payload, int length, bool retain)
        {
        }
    }
}
