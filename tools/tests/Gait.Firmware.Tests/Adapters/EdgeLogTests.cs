using GatewayFirmware.Esp32;
using GatewayFirmware.Ports;

namespace Gait.Firmware.Tests.Adapters;

/// <summary>How the ESP32 dates its pins' edges. Times are in ms here, and stamps count from 1601, as the runtime's do.</summary>
[TestClass]
internal sealed class EdgeLogTests
{
    private const long StampOriginMs = 50_491_123_200_000;

    [TestMethod]
    public void EdgesKeepTheirOwnTimesThroughAStall()
    {
        var log = new EdgeLog();
        Add(log, 33, high: true, happenedMs: 1000, handledMs: 1000);
        Add(log, 4, high: true, 20_000, 27_000);
        Add(log, 4, high: false, 20_610, 27_001);

        Assert.AreEqual("33^1000 4^20000 4v20610", Drain(log));
    }

    [TestMethod]
    public void AFirstEdgeThatWasLateChangesNoGapOfItsWalkAndDelaysNoLaterOne()
    {
        var log = new EdgeLog();
        Add(log, 4, high: true, 1000, 1500);
        string first = Drain(log);
        Add(log, 13, high: true, 1610, 1610);
        Add(log, 4, high: false, 60_000, 60_000);

        Assert.AreEqual("4^1500 13^2110 4v60000", $"{first} {Drain(log)}");
    }

    [TestMethod]
    public void AFullLogKeepsTheNewestAndMarksThem()
    {
        var log = new EdgeLog();
        for (int i = 0; i < 128; i++)
        {
            Add(log, 4, high: i % 2 == 0, 1000 + (10 * i), 5000);
        }

        int[] edges = [.. Enumerable.Range(0, 128).Select(_ => log.Take()).Where(edge => edge >= 0)];

        Assert.HasCount(EdgeLog.Capacity, edges);
        Assert.IsTrue(edges.All(edge => (edge & Edge.AfterLoss) != 0));
        Assert.AreEqual(5_000_000, log.EdgeAtUs);
    }

    private static void Add(EdgeLog log, int pin, bool high, long happenedMs, long handledMs) =>
        log.Add(pin, high, (StampOriginMs + happenedMs) * 1000, handledMs * 1000);

    private static string Drain(EdgeLog log)
    {
        var edges = new List<string>();
        for (int edge; (edge = log.Take()) >= 0;)
        {
            edges.Add($"{edge >> Edge.PinShift}{((edge & Edge.High) != 0 ? '^' : 'v')}{log.EdgeAtUs / 1000}");
        }

        return string.Join(' ', edges);
    }
}
