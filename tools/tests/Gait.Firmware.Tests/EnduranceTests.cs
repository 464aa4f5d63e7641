using Gait.Benchmarks.Firmware.Experiments;
using Gait.Gateway.Replaying;
using Gait.Model.Messages;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class EnduranceTests
{
    private const int LargeQuotaBytes = 1792 * 1024;

    [TestMethod]
    public void APowerCutAtAnyWriteBreaksNoPromise()
    {
        // Every third write is cut, in one of the ways; the benchmark cuts every write in all of them.
        long writes = PowerCutRun.CountWrites();
        for (int write = 1; write <= writes; write += 3)
        {
            PowerCutRun.Run(write, PowerCutRun.Tears[write % PowerCutRun.Tears.Count]);
        }

        Assert.IsGreaterThanOrEqualTo(10_000, writes * PowerCutRun.Tears.Count);
    }

    [TestMethod]
    public void InFiveYearsOfTroubleEveryStoredWalkArrives()
    {
        var soak = new Soak(seed: 2, walksPerDay: 12, motionsPerWalk: 2);
        soak.Run(5 * 365);
        soak.Finish();

        Assert.IsGreaterThan(100, soak.Outages);
        Assert.IsGreaterThan(0, soak.Undated);
        Assert.IsLessThan(soak.Boots, soak.Made - soak.Received);
        Assert.IsLessThanOrEqualTo(EmulatedBoard.SmallQuotaBytes, soak.FlashBytes);
    }

    [TestMethod]
    [DataRow(EmulatedBoard.SmallQuotaBytes, false)]
    [DataRow(LargeQuotaBytes, true)]
    public void ThirtyDaysOfflineKeepEveryWalkAndOnALargeFlashEveryFiring(int quotaBytes, bool keepsFirings)
    {
        // The firings are spread evenly round the clock, which makes the most batches and so takes the most space.
        Received received = Offline(quotaBytes, days: 30, walksPerDay: 100, motionsPerWalk: 26);

        Assert.AreEqual(3000, received.WalkSeqs.Distinct().Count());
        Assert.AreEqual(keepsFirings, received.Firings >= 90_000);
        Assert.AreEqual(keepsFirings, received.Health!.Events.Lost == 0);
    }

    [TestMethod]
    public void AFlashFullOfWalksLosesTheOldestAndCountsThem()
    {
        Received received = Offline(EmulatedBoard.SmallQuotaBytes, days: 7, walksPerDay: 1000, motionsPerWalk: 0);

        int lost = (int)received.Health!.Walks.Lost;
        Assert.IsInRange(1, 1600, lost);
        Assert.AreEqual(Enumerable.Range(lost + 1, 7000 - lost).Sum(), received.WalkSeqs.Distinct().Sum());
    }

    [TestMethod]
    public void NothingIsAllocatedButTheNamesOfNewFlashFiles()
    {
        (int reads, int allocating, int newFiles) = BusyHome.Allocation();

        Assert.IsGreaterThan(150_000, reads);
        Assert.IsLessThanOrEqualTo(2 * newFiles, allocating);
    }

    [TestMethod]
    public void AFleetDoesNotReturnInTheSameSecond()
    {
        List<long> returns = [];
        for (int seed = 0; seed < 300; seed++)
        {
            var rig = new Rig(seed: seed);
            rig.GoOffline();
            rig.Board.RunFor(Millis.Hour);
            rig.Link.RefuseWith = LinkFault.None;
            while (!rig.Board.Gateway.Online)
            {
                rig.Board.RunFor(Millis.Second);
            }

            returns.Add(rig.NowMs);
        }

        Assert.IsLessThanOrEqualTo(9, returns.CountBy(ms => ms).Max(second => second.Value));
    }

    private static Received Offline(int quotaBytes, int days, int walksPerDay, int motionsPerWalk)
    {
        var received = new Received();
        EmulatedBoard board = BusyHome.Board(new CallbackSubscriber(received.Take), quotaBytes);
        board.Link.RefuseWith = LinkFault.NoNetwork;
        long everyMs = Millis.Day / walksPerDay;
        for (long startMs = 0; startMs < days * Millis.Day; startMs += everyMs)
        {
            for (int i = 0; i < 4 + motionsPerWalk; i++)
            {
                board.Fire(startMs + (i < 4 ? i * 610 : (i - 3) * everyMs / (motionsPerWalk + 1)), Math.Min(i, 4));
            }
        }

        board.Link.RefuseWith = LinkFault.None;
        board.RunFor(Millis.Hour);
        return received;
    }

    private sealed class Received
    {
        public List<long> WalkSeqs { get; } = [];

        public int Firings { get; private set; }

        public Health? Health { get; private set; }

        public void Take(PublishedMessage message)
        {
            switch (message.Topic.Split('/')[^1])
            {
                case "walk":
                    WalkSeqs.Add(Payloads.Walk(message.Payload).Seq);
                    break;
                case "events":
                    Firings += Payloads.Events(message.Payload).Events.Count;
                    break;
                case "health":
                    Health = Payloads.Health(message.Payload);
                    break;
            }
        }
    }
}
