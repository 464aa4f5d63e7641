using Gait.Model;
using Gait.Model.Records;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;

namespace Gait.Setup.Tests.Calibration;

[TestClass]
internal sealed class PairingTests
{
    private const int EveryMs = 20_000;

    [TestMethod]
    [DataRow(0)]
    [DataRow(13_000)]
    [DataRow(-95_000)]
    public void SpeedsTellASteadyRhythmsShiftsApart(int offsetMs)
    {
        Walk[] walks = Walks(Scripts.Speeds(40, 100, 25, seed: 1));

        Pairing pairing = Pairing.Of(References(walks[5..35], offsetMs), walks);

        Assert.AreEqual(offsetMs, pairing.OffsetMs);
        Assert.AreSequenceEqual(walks[5..35], pairing.Pairs.Select(pair => pair.Walk).ToArray());
        Assert.IsEmpty(pairing.Pairs.Where(pair => pair.Walk.Seq != pair.Reference.Line));
    }

    [TestMethod]
    public void ATieIsRefusedUntilTheOffsetIsGiven()
    {
        Walk[] walks = Walks(Enumerable.Repeat(100.0, 40));
        ReferenceWalk[] references = References(walks[5..35], 7000);

        Assert.Contains("--offset", Assert.ThrowsExactly<BadInputException>(() => Pairing.Of(references, walks)).Message);
        Assert.AreEqual(7000, Pairing.Of(references, walks, knownOffsetMs: 5000).OffsetMs);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(-70_000)]
    public void WholeMinutesPairByTheirOrderAlthoughTheMatMissedWalks(int offsetMs)
    {
        Walk[] walks = Walks(Scripts.Speeds(40, 100, 25, seed: 2));
        ReferenceWalk[] references =
        [
            .. References(walks[5..35], offsetMs).Where(row => row.Line % 9 != 0).Select(row => row with { UtcMs = row.UtcMs / 60_000 * 60_000 }),
        ];

        Pairing pairing = Pairing.Of(references, walks);

        Assert.AreSequenceEqual(references.Select(row => row.Line), pairing.Pairs.Select(pair => pair.Walk.Seq));
    }

    [TestMethod]
    public void EachRowLeftOutIsListedWithItsReason()
    {
        Walk[] walks = Walks(Scripts.Speeds(30, 100, 25, seed: 1));
        ReferenceWalk[] references = References(walks, 3000);
        references[7] = references[7] with { SpeedMmS = references[7].SpeedMmS / 2 };
        walks[4] = walks[4] with { Flags = WalkFlag.Unsteady };
        var warnings = new List<string>();

        CalibrationSet set = CalibrationSet.Of(
            SampleHomes.Line(), references, [.. walks.Where(walk => walk.Seq != 2)], null, warnings.Add);

        Assert.HasCount(27, set.Pairs);
        Assert.Contains("line(s) 2: the sensors saw no walk", warnings[0]);
        Assert.Contains("line(s) 4: the walk was unsteady", warnings[1]);
        Assert.Contains("line(s) 7: the two speeds are far apart", warnings[2]);
    }

    private static Walk[] Walks(IEnumerable<double> speedsCmS) =>
    [
        .. Scripts.BackAndForth(speedsCmS, everyMs: EveryMs).Select((pass, seq) => new Walk(
            "00000000", seq, pass.UtcMs, pass.Direction, (int)(pass.SpeedCmS * 10),
            pass.Direction > 0 ? [0, 600, 1200, 1800] : [1800, 1200, 600, 0], WalkFlag.None)),
    ];

    private static ReferenceWalk[] References(Walk[] walks, int offsetMs) =>
        Array.ConvertAll(walks, walk => new ReferenceWalk(walk.UtcMs!.Value + offsetMs, walk.SpeedMmS * 1.07, walk.Seq));
}
