using System.Text.Json.Nodes;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using GatewayFirmware.Emulation;
using GatewayFirmware.Time;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>A day of a hung broker in a simulated home, beside the same day with a sound one.</summary>
/// <param name="Walks">The walks that the gateway recorded with the sound broker.</param>
/// <param name="Recorded">Those that it recorded with the hung one, and delivered afterwards.</param>
/// <param name="Resets">Restarts of the board during the day.</param>
/// <param name="DeliveryMs">From the broker's return until the last of those walks had arrived.</param>
internal sealed record HungBroker(int Walks, int Recorded, int Resets, long DeliveryMs)
{
    /// <param name="seed">For the resident, the radio, and the hour at which the broker hangs.</param>
    /// <param name="resident">Who lives there.</param>
    /// <param name="answersFirst">The worst kind: it gives a sign of life every time, and then falls silent in the handshake.</param>
    public static HungBroker Run(int seed, Resident resident, bool answersFirst)
    {
        var simulator = new Simulator(SampleHomes.Flat(), seed);
        SerialRead[] reads = [.. simulator.Reads(simulator.Live(resident, days: 3))];
        long fromMs = Millis.Minute + new Random(seed).NextInt64(Millis.Day);
        (int walks, _, _) = Live(simulator, reads, fromMs, _ => { });
        (int recorded, int resets, long deliveryMs) = Live(simulator, reads, fromMs, link =>
        {
            link.FreezesInHandshake = true;
            link.HangsConnecting = !answersFirst;
            link.LosesMessages = true;
        });
        return new HungBroker(walks, recorded, resets, deliveryMs);
    }

    private static (int Walks, int Resets, long DeliveryMs) Live(Simulator simulator, SerialRead[] reads, long fromMs, Action<LoopbackLink> hang)
    {
        long untilMs = fromMs + Millis.Day;
        var seen = new HashSet<long>();
        long lastArrivalMs = untilMs;
        EmulatedBoard? board = null;
        var subscriber = new CallbackSubscriber(message =>
        {
            if (message.Topic.EndsWith("/walk", StringComparison.Ordinal) && TimeOf(message.Payload) is var atMs
                && atMs >= fromMs && atMs < untilMs && seen.Add(atMs))
            {
                lastArrivalMs = Math.Max(lastArrivalMs, board!.Clock.NowMs);
            }
        });
        board = new EmulatedBoard(DeviceSettings.Encode(simulator.Home), subscriber, simulator.Seed);
        board.Link.AsksBeforeHandshake = true;

        // Timers differ, and with them the part of an interval in which a freeze begins.
        board.WatchdogUs = new Random(simulator.Seed).Next(114, 133) * 1_000_000L;
        board.Clock.UtcMs = Scripts.StartUtcMs;
        board.Start();

        RunThrough(board, reads, 0, fromMs);
        hang(board.Link);
        RunThrough(board, reads, fromMs, untilMs);
        int resets = board.Starts - 1;
        (board.Link.FreezesInHandshake, board.Link.HangsConnecting, board.Link.LosesMessages) = (false, false, false);
        RunThrough(board, reads, untilMs, untilMs + (3 * Millis.Hour));
        return (seen.Count, resets, lastArrivalMs - untilMs);
    }

    private static void RunThrough(EmulatedBoard board, SerialRead[] reads, long fromMs, long untilMs)
    {
        BusyHome.Feed(board, reads.Where(read => read.UtcMs - Scripts.StartUtcMs >= fromMs && read.UtcMs - Scripts.StartUtcMs < untilMs));
        board.RunUntil(untilMs);
    }

    private static long TimeOf(ReadOnlySpan<byte> walk) => (long)JsonNode.Parse(walk)!["t"]! - Scripts.StartUtcMs;
}
