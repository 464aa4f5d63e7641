using GatewayFirmware.Gait;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class HabitualStopTests
{
    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void AShortStopOnMostWalksIsLeftOutAlsoAfterAPowerCut(int gap)
    {
        var rig = new Rig();
        WalkBothWays(rig, 16, gap, 350);
        rig.PowerCycle();
        WalkBothWays(rig, 1, gap, 350);

        rig.Inbox.Last("walk").ExpectSpeed(1000, 2);
        rig.Inbox.Last("walk").Expect("'at':[2180,");
        Assert.AreEqual(WalkFlags.NotCalibrated | WalkFlags.StopLeftOut, rig.Inbox.Last("walk").Flags);
        rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    public void TheGapIsUsedAgainWhenTheHabitHasEnded()
    {
        var rig = new Rig();
        WalkBothWays(rig, 16, 2, 350);
        WalkBothWays(rig, 60, 2, 0);

        rig.Inbox.Last("walk").Expect("'v':1000,'at':[1830,1220,610,0],'flags':16");
    }

    [TestMethod]
    public void TheLimitOnPaceFollowsTheNoise()
    {
        Assert.AreEqual(274, PaceJudge.LimitMm(1830, 3, noiseMm: 50));
        Assert.AreEqual(460, PaceJudge.LimitMm(1830, 3, noiseMm: 100));
    }

    /// <summary>At 1 m/s, with a stop in that gap of the line on three laps of four.</summary>
    private static void WalkBothWays(Rig rig, int laps, int gap, int stopMs)
    {
        for (int lap = 0; lap < laps; lap++)
        {
            int[] ms = { 610, 610, 610 };
            ms[gap] += lap % 4 == 3 ? 0 : stopMs;
            rig.Inbox.Clear();
            rig.Fire(0, 0, 1, ms[0], 2, ms[0] + ms[1], 3, ms[0] + ms[1] + ms[2]);
            rig.Fire(3, 0, 2, ms[2], 1, ms[2] + ms[1], 0, ms[0] + ms[1] + ms[2]);
        }
    }
}
