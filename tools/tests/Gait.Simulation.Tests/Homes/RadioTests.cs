using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Tests.Homes;

[TestClass]
internal sealed class RadioTests
{
    private static readonly Home Line = SampleHomes.Line();

    // The counts come from working the overlaps out by hand, for a 70 ms frame every 110.6 ms.
    [TestMethod]
    [DataRow(1200, 9, "9 9 9 9")]
    [DataRow(800, 9, "7 5 5 7")]
    [DataRow(610, 5, "5 5 5 5")]
    [DataRow(610, 6, "5 4 4 5")]
    [DataRow(500, 5, "4 3 3 4")]
    [DataRow(400, 5, "3 1 1 3")]
    [DataRow(400, 6, "3 0 0 3")]
    public void OverlappingCopiesAreLost(int gapMs, int copies, string heard) =>
        Assert.AreEqual(heard, string.Join(' ', CopiesHeard(gapMs, copies, Overlap.DestroysAll)));

    [TestMethod]
    public void TheStrongestSensorCanKeepAllItsCopies()
    {
        int[] heard = CopiesHeard(400, 6, Overlap.StrongestSurvives);

        Assert.Contains(6, heard);
        Assert.IsLessThan(24, heard.Sum());
    }

    [TestMethod]
    public void AFrameArrivesAfterItsTimeOnTheAirAndTheWire()
    {
        IEnumerable<SerialRead> reads = Simulator.Ideal(Line).Reads([new Motion(1000, "line1")]);

        Assert.AreEqual("1078 1188 1298 1408 1518", string.Join(' ', reads.Select(read => read.UtcMs)));
    }

    [TestMethod]
    [DataRow(5, 1)]
    [DataRow(300, 12)]
    public void PollingSplitsAndJoinsFramesAndLosesNothing(int pollMs, int aLength)
    {
        Simulator whole = Simulator.Ideal(Line);
        Pass[] script = [.. Scripts.BackAndForth([70, 93, 111])];

        SerialRead[] polled = [.. (whole with { Air = RadioModel.Ideal with { PollMs = pollMs } }).Reads(script)];

        Assert.AreEqual(Hex(whole.Reads(script)), Hex(polled));
        Assert.Contains(aLength, polled.Select(read => read.Bytes.Length));
    }

    [TestMethod]
    public void LossTakesItsShareOfCopies()
    {
        Simulator lossy = Simulator.Ideal(Line) with { Air = RadioModel.Ideal with { Loss = 0.02, GarbledShare = 0 } };

        int heard = lossy.Reads(Scripts.BackAndForth(Enumerable.Repeat(80.0, 1000))).Count();

        Assert.AreEqual(0.98, heard / 20_000.0, 0.004);
    }

    [TestMethod]
    public void NeighboursAndJunkFillAQuietHour()
    {
        Simulator busy = Simulator.Ideal(Line) with { Air = RadioModel.Ideal with { Neighbours = ["A1"], JunkPerHour = 50 } };

        string[] reads = [.. busy.Reads([new Motion(0, "line1"), new Motion(3_600_000, "line1")]).Select(read => Hex([read]))];

        Assert.AreEqual(100, reads.Count(read => read.StartsWith("609F", StringComparison.Ordinal)), 60);
        Assert.AreEqual(42, reads.Count(read => read.Length != 8), 20);
    }

    private static string Hex(IEnumerable<SerialRead> reads) => string.Concat(reads.Select(read => Convert.ToHexString(read.Bytes)));

    private static int[] CopiesHeard(int gapMs, int copies, Overlap overlap)
    {
        RadioModel air = RadioModel.Ideal with { Copies = copies, PeriodMs = (110.6, 110.6), Overlap = overlap, GarbledShare = 0 };
        SerialRead[] reads = [.. (Simulator.Ideal(Line) with { Air = air }).Reads([new Pass(0, 61_000.0 / gapMs)])];
        return
        [
            .. Line.Sensors
                .Select(sensor => X10Code.Standard(sensor.Address!, on: true).Frame(ReceiverModel.W800))
                .Select(frame => reads.Count(read => read.Bytes.SequenceEqual(frame))),
        ];
    }
}
