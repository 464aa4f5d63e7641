using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class MovedSensorTests
{
    private const string Model = "rhoMilli=750\nforward=610,610,610,1000\nreturn=610,610,610,1000\n";
    private const string NoAlerts = "'alerts':[]";

    [TestMethod]
    [DataRow(0, -200, false)]
    [DataRow(1, 300, false)]
    [DataRow(2, 150, true)]
    [DataRow(3, 200, true)]
    public void AKnockedSensorIsNamedAndTheOtherThreeKeepTheSpeed(int place, int moveMm, bool calibrated)
    {
        Rig rig = Settled(calibrated);
        WalkBothWays(rig, 12, place, moveMm);

        rig.Inbox.Last("walk").ExpectSpeed(1000, 5);
        Assert.AreEqual(calibrated ? 0 : 16, rig.Inbox.Last("walk").Flags);
        rig.Health().Expect("'alerts':[{'name':'sensor-moved','sensor':'line" + (place + 1).ToString() + "'}]");
    }

    [TestMethod]
    public void TheFindingOutlastsARebootAndEndsWhenTheSensorIsPutBack()
    {
        Rig rig = Settled(calibrated: true);
        WalkBothWays(rig, 24, 3, 250);
        rig.PowerCycle();
        WalkBothWays(rig, 1, 3, 250);
        rig.Inbox.Last("walk").ExpectSpeed(1000, 5);
        rig.Health().Expect("{'name':'sensor-moved','sensor':'line4'}");

        WalkBothWays(rig, 12, 3, 0);
        rig.Inbox.Last("walk").ExpectSpeed(1000, 0);
        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void ASecondKnockedSensorDoesNotPutTheBlameOnAThird()
    {
        Rig rig = Settled(calibrated: true);
        WalkBothWays(rig, 24, 3, 300);

        // With the third sensor moved too, the gaps are those that a move of the first alone would give.
        for (int i = 0; i < 24; i++)
        {
            rig.Inbox.Clear();
            rig.Fire(0, 0, 1, 610, 2, 1370, 3, 2130);
            rig.Fire(3, 0, 2, 760, 1, 1520, 0, 2130);
        }

        rig.PowerCycle();
        rig.Health().Expect("'alerts':[{'name':'spacing-mismatch'}]");
    }

    [TestMethod]
    public void ASuddenSlowingIsNoMove()
    {
        Rig rig = Settled(calibrated: false);
        for (int i = 0; i < 20; i++)
        {
            rig.Walk(1000);
        }

        rig.Inbox.Last("walk").ExpectSpeed(610, 1);
        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void ANewShortStopInTheMiddleIsNoMoveAndIsFlagged()
    {
        Rig rig = Settled(calibrated: true);
        for (int i = 0; i < 12; i++)
        {
            rig.Fire(0, 0, 1, 610, 2, 1620, 3, 2230);
            rig.Fire(3, 0, 2, 610, 1, 1620, 0, 2230);
        }

        Assert.AreEqual(1, rig.Inbox.Last("walk").Flags);
        rig.Health().Expect("'alerts':[{'name':'spacing-mismatch'}]");
    }

    [TestMethod]
    public void AStopOnEveryWalkIsReportedAndNeverLearned()
    {
        var rig = new Rig();
        for (int i = 0; i < 30; i++)
        {
            rig.Fire(0, 0, 1, 2000, 2, 2800, 3, 3600);
            Assert.AreEqual(17, rig.Inbox.Last("walk").Flags);
        }

        // Without the second sensor the same stop looks slight.
        rig.Fire(0, 0, 2, 2500, 3, 3300);
        Assert.AreEqual(17, rig.Inbox.Last("walk").Flags);
        rig.Walk(800);
        rig.Inbox.Last("walk").Expect("'v':763,'at':[0,800,1600,2400],'flags':16");
        rig.Health().Expect("'alerts':[{'name':'spacing-mismatch'},{'name':'walks-left-out'}]");
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ALongMiddleGapIsUsedOnlyIfItIsTheSameDistanceAtEveryPace(bool isDistance)
    {
        var rig = new Rig();
        for (int i = 0; i < 30; i++)
        {
            int endMs = i % 2 == 0 ? 500 : 600;
            int middleMs = isDistance ? 2 * endMs : endMs + 550;
            rig.Fire(0, 0, 1, endMs, 2, endMs + middleMs, 3, (2 * endMs) + middleMs);
        }

        Assert.AreEqual(isDistance ? 16 : 17, rig.Inbox.Last("walk").Flags);
        rig.Health().Expect("{'name':'spacing-mismatch'}");
    }

    private static Rig Settled(bool calibrated)
    {
        var rig = new Rig(calibrated ? Rig.EvenLine + Model : Rig.EvenLine);
        WalkBothWays(rig, 21, 0, 0);
        return rig;
    }

    /// <summary>At 1 m/s, so that a millimetre takes a millisecond.</summary>
    private static void WalkBothWays(Rig rig, int times, int movedPlace, int moveMm)
    {
        int[] mm = { 0, 610, 1220, 1830 };
        mm[movedPlace] += moveMm;
        for (int i = 0; i < times; i++)
        {
            rig.Inbox.Clear();
            rig.Fire(0, 0, 1, mm[1] - mm[0], 2, mm[2] - mm[0], 3, mm[3] - mm[0]);
            rig.Fire(3, 0, 2, mm[3] - mm[2], 1, mm[3] - mm[1], 0, mm[3] - mm[0]);
        }
    }
}
