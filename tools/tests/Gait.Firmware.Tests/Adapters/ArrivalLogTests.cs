using GatewayFirmware.Esp32;

namespace Gait.Firmware.Tests.Adapters;

/// <summary>How the ESP32's receiver dates its reads. Times are in ms here, and stamps count from another start.</summary>
[TestClass]
internal sealed class ArrivalLogTests
{
    private const long StampOriginMs = 50_491_123_200_000;

    [TestMethod]
    public void FramesKeepTheirOwnTimesThroughAStall()
    {
        ArrivalLog log = Started();
        Event(log, arrivedMs: 2000, handledMs: 7000);
        Event(log, arrivedMs: 2110, handledMs: 7000);
        Event(log, arrivedMs: 2610, handledMs: 7001);

        Assert.AreEqual("4@2000 4@2110 4@2610", Drain(log, 12, 7002));
    }

    [TestMethod]
    public void BytesThatDoNotPairWithTheirEventsAreOneRead()
    {
        ArrivalLog log = Started();
        Event(log, 2000, 7000);
        Event(log, 2110, 7000);

        Assert.AreEqual("11@2110", Drain(log, 11, 7002));
    }

    [TestMethod]
    public void TheRestOfALongReadKeepsItsTime()
    {
        ArrivalLog log = Started();
        Event(log, 2000, 2000);

        Assert.AreEqual("16@2000 4@2000", Drain(log, 20, 2001));
    }

    [TestMethod]
    public void BytesWaitBrieflyForTheirEvent()
    {
        ArrivalLog log = Started();

        Assert.AreEqual("", Drain(log, 4, 2000));
        Assert.AreEqual("4@2000", Drain(log, 4, 2050));
    }

    [TestMethod]
    public void AnEventWhoseBytesHaveGoneDatesNothing()
    {
        ArrivalLog log = Started();
        Event(log, 2000, 2000);
        Drain(log, 0, 2001);
        Event(log, 3000, 3000);

        Assert.AreEqual("8@3000", Drain(log, 8, 3001));
    }

    [TestMethod]
    public void AFirstEventThatWasLateDoesNotDelayTheRest()
    {
        var log = new ArrivalLog { FrameBytes = 4 };
        Event(log, 1000, 4000);
        Drain(log, 4, 4000);
        Event(log, 5000, 5000);

        Assert.AreEqual("4@5000", Drain(log, 4, 5001));
    }

    [TestMethod]
    public void TheTickCountMayWrap()
    {
        const long WrapMs = (1L << 32) * 10;
        ArrivalLog log = Started();
        Event(log, arrivedMs: 500, handledMs: WrapMs + 500);

        Assert.AreEqual($"4@{WrapMs + 500}", Drain(log, 4, WrapMs + 501));
    }

    private static ArrivalLog Started()
    {
        var log = new ArrivalLog { FrameBytes = 4 };
        Event(log, 1000, 1000);
        Assert.AreEqual("4@1000", Drain(log, 4, 1000));
        return log;
    }

    private static void Event(ArrivalLog log, long arrivedMs, long handledMs) =>
        log.Add((StampOriginMs + arrivedMs) * 1000, handledMs * 1000);

    private static string Drain(ArrivalLog log, int waiting, long nowMs)
    {
        var reads = new List<string>();
        for (int count; (count = log.Take(waiting, room: 16, nowMs * 1000)) > 0; waiting -= count)
        {
            reads.Add($"{count}@{log.ReadAtUs / 1000}");
        }

        return string.Join(' ', reads);
    }
}
