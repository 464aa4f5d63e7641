using System.Text;
using System.Text.Json;
using CsCheck;
using Gait.Benchmarks.Firmware.Experiments;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace Gait.Firmware.Tests;

/// <summary>The emulated board throws on any exception inside the firmware, so each of these also shows that there is none.</summary>
[TestClass]
internal sealed class BadInputPropertyTests
{
    private static readonly Gen<int> Pause = Gen.OneOf(Gen.Int[0, 40], Gen.Int[0, 700], Gen.Int[0, 12_000]);

    [TestMethod]
    [DataRow(ReceiverModel.W800)]
    [DataRow(ReceiverModel.Mr26a)]
    public void JunkMakesNoWalkAndTheNextWalkIsMeasured(ReceiverModel receiver)
    {
        // Besides pure noise, pieces of real frames: none of them completes a frame of a line sensor.
        Gen<byte> piece = Gen.OneOf<byte>(0x60, 0x9F, 0x00, 0xFF, 0x20, 0xDF, 0x08, 0xF7, 0xD5, 0xAA, 0xAD, 0x29, 0x8B);
        Home home = SampleHomes.Line() with { Receiver = receiver };
        foreach ((int, byte[])[] junk in Gen.Select(Pause, Gen.OneOf(Gen.Byte.Array[1, 300], piece.Array[1, 60])).Array[1, 60].Cases(150))
        {
            List<SerialRead> reads = Timed(junk);
            reads.AddRange(Simulator.Ideal(home).Reads([new Pass(reads[^1].UtcMs + 1000, 80)]));

            Assert.AreEqual(800, Assert.ContainsSingle(Accuracy.Measure(home, reads)).SpeedMmS, 10);
        }
    }

    [TestMethod]
    public void LineFramesInAnyOrderGiveOnlyWalksThatTheyHold()
    {
        byte[][] frames = [[0x74, 0x8B, 0x00, 0xFF], [0x74, 0x8B, 0x08, 0xF7], [0x74, 0x8B, 0x40, 0xBF], [0x74, 0x8B, 0x48, 0xB7]];
        int walks = 0;
        foreach ((int, byte[])[] stream in Gen.Select(Pause, Gen.OneOf<byte[]>(frames)).Array[300].Cases(150))
        {
            List<SerialRead> reads = Timed(stream);
            foreach (Walk walk in Accuracy.Measure(SampleHomes.Line(), reads))
            {
                walks++;
                int[] times = [.. (walk.Direction > 0 ? walk.AtMs : walk.AtMs.Reverse()).OfType<int>()];
                CollectionAssert.AreEqual(times.Order().ToArray(), times);
                Assert.IsGreaterThanOrEqualTo(3, times.Length);
                Assert.IsInRange(100, 2500, walk.SpeedMmS);
                foreach (int place in Enumerable.Range(0, 4).Where(place => walk.AtMs[place] is not null))
                {
                    // A repair moves a firing back by less than a burst's length.
                    Assert.Contains(read => read.Bytes == frames[place] && read.UtcMs - walk.UtcMs - walk.AtMs[place] is >= 0 and < 2000, reads);
                }
            }
        }

        Assert.IsGreaterThan(500, walks);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(3)]
    [DataRow(400)]
    public void LostBytesAndSplitOrMergedReadsGiveNoGhostAddress(int pollMs)
    {
        // A1, A2, A5 and A6 are among the addresses whose repeats, read two bytes late, pass every check.
        string[] addresses = ["A1", "A2", "A5", "A6"];
        Home line = SampleHomes.Line();
        Home home = line with { Sensors = [.. line.Sensors.Zip(addresses, (sensor, address) => sensor with { Address = address })] };
        var simulator = new Simulator(home, Seed: 1) { Air = new RadioModel { ByteLoss = 0.05, PollMs = pollMs, GarbledShare = 0 } };
        Pass[] truth = [.. Scripts.BackAndForth(Scripts.Speeds(300, 60, 10, seed: 1))];
        List<SerialRead> reads = [.. simulator.Reads(truth)];
        long unknown = -1;

        Replay.Capture(home, reads, message =>
            unknown = message.Topic.EndsWith("/health", StringComparison.Ordinal) ? Payloads.Health(message.Payload).RadioUnknown : unknown);

        Accuracy accuracy = Accuracy.Of(truth, Accuracy.Measure(home, reads));
        Assert.AreEqual(0, unknown);
        Assert.AreEqual(0, accuracy.Invented);
        Assert.IsGreaterThan(0.95, accuracy.CaughtShare);
    }

    [TestMethod]
    public void DamagedCommandsAndSettingsAlwaysGetOneWellFormedReply()
    {
        Home home = SampleHomes.Flat();
        (string Topic, byte[] Payload)[] sound =
        [
            ("command", Encoding.UTF8.GetBytes("""{"id":12345,"cmd":"resend","stream":"walk","epoch":"9f3a01c2","from":1,"to":99999999999}""")),
            ("config", [.. "id=12345\n"u8, .. DeviceSettings.Encode(home, "secret")]),
        ];
        foreach ((int which, (int At, byte Value)[] damage, int cut) in
            Gen.Select(Gen.Int[0, 1], Gen.Select(Gen.Int[0, 999], Gen.Byte).Array[1, 3], Gen.Int[1, 999]).Cases(1000))
        {
            byte[] payload = [.. sound[which].Payload.Take(cut)];
            Array.ForEach(damage, hit => payload[hit.At % payload.Length] = hit.Value);
            List<PublishedMessage> published = [];
            EmulatedBoard board = BusyHome.Board(new CallbackSubscriber(published.Add));
            board.RunFor(100);

            board.Link.Deliver(new InboundMessage($"gait/v1/h001/{sound[which].Topic}", payload));
            board.Step();
            board.RunFor(1000);

            published.ForEach(message => JsonDocument.Parse(message.Payload).Dispose());
            Assert.ContainsSingle(message => message.Topic == "gait/v1/h001/reply", published);
        }
    }

    private static List<SerialRead> Timed((int PauseMs, byte[] Bytes)[] stream)
    {
        long utcMs = Scripts.StartUtcMs;
        return [.. stream.Select(read => new SerialRead(utcMs += read.PauseMs, read.Bytes))];
    }
}
