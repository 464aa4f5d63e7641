using GatewayFirmware.Radio;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class FramerTests
{
    [TestMethod]
    [DataRow("74 8B 00 FF", "B9 ", 0)]
    [DataRow("29 74 8B 00 FF", "B9 ", 1)]
    [DataRow("74 8B 74 8B 00 FF", "B9 ", 1)]
    [DataRow("74 8B 00 FF 74 8B 00 FF", "B9 B9 ", 0)]
    [DataRow("FF FF FF FF FF FF FF FF 74 8B 00 FF", "B9 ", 2)]
    [DataRow("74 8B 00 FF 00 FF 00 FF 74", "B9 ", 2)]
    public void OneReadIsCutIntoItsFrames(string hex, string heard, int rejected)
    {
        var bench = new FramerBench("B9");
        bench.Push(0, hex);

        Assert.AreEqual(heard, bench.Finish());
        Assert.AreEqual(rejected, (int)bench.Counters.Rejected);
    }

    [TestMethod]
    [DataRow("A1")]
    [DataRow("B9")]
    public void RepeatsReadTwoBytesLateGiveNoGhost(string known)
    {
        var bench = new FramerBench(known);
        bench.Push(0, "00 FF 60 9F 00 FF 60 9F 00 FF");

        Assert.AreEqual("A1 A1 ", bench.Finish());
    }

    [TestMethod]
    public void SilenceSeparatesALostHalfFromTheNextCopy()
    {
        var bench = new FramerBench("B9");
        bench.Push(0, "00 FF");
        bench.Push(106, "60 9F");
        bench.Push(110, "00 FF");

        Assert.AreEqual("A1 ", bench.Finish());
    }

    [TestMethod]
    [DataRow(4)]
    [DataRow(100)]
    public void AFrameSplitOverReadsIsJoined(int apartMs)
    {
        var bench = new FramerBench("B9");
        bench.Push(1000, "74");
        bench.Push(1000 + apartMs, "8B 00 FF");

        Assert.AreEqual("B9 ", bench.Finish());
        Assert.AreEqual(1000L, bench.FirstMs);
        Assert.IsFalse(bench.AnyLate);
    }

    [TestMethod]
    public void FramesThatShareAReadAreDatedBackAndMarked()
    {
        var bench = new FramerBench("B9");
        bench.Push(1000, "74 8B 00 FF 74 8B 00 FF 74 8B 00 FF");
        bench.Finish();

        Assert.AreEqual(780L, bench.FirstMs);
        Assert.IsTrue(bench.AnyLate);
    }

    [TestMethod]
    public void ARunLongerThanTheBufferLosesNothing()
    {
        var bench = new FramerBench("B9");
        bench.Push(0, "FF");
        for (int i = 0; i < 40; i++)
        {
            bench.Push(i * 8, "74 8B 00 FF");
        }

        bench.Finish();
        Assert.AreEqual(40, (int)bench.Counters.Frames);
    }

    [TestMethod]
    public void TheMr26aResynchronises()
    {
        var bench = new FramerBench("B9", mr26a: true);
        bench.Push(0, "D5 AA 74 D5 AA 74 00 AD");

        Assert.AreEqual("B9 ", bench.Finish());
    }

    private sealed class FramerBench : IFrameSink
    {
        public readonly RadioCounters Counters = new();
        public long FirstMs;
        public bool AnyLate;

        private readonly Framer _framer;
        private string _heard = "";

        public FramerBench(string known, bool mr26a = false)
        {
            var addresses = new AddressBook();
            addresses.Add(Address.Parse(known), 0);
            _framer = new Framer(mr26a, addresses, Counters, this);
        }

        public void Push(long atMs, string hex) => _framer.Push(Ascii.FromHex(hex), (hex.Length + 1) / 3, atMs, late: false);

        public string Finish()
        {
            _framer.Settle(Millis.Never);
            return _heard;
        }

        public void OnFrame(int frame, long atMs, bool late)
        {
            FirstMs = _heard.Length == 0 ? atMs : FirstMs;
            AnyLate |= late;
            _heard += Address.Format(Frame.AddressOf(frame)) + " ";
        }
    }
}
