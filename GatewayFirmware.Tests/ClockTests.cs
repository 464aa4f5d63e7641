using GatewayFirmware.Gait;
using GatewayFirmware.Journal;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class ClockTests
{
    [TestMethod]
    [DataRow(3_600_000)]
    [DataRow(-3_600_000)]
    public void AStepDuringAWalkDoesNotChangeItsSpeed(int stepMs)
    {
        var rig = new Rig();
        rig.Board.Fire(1000, 0);
        rig.Board.Fire(1610, 1);
        rig.Board.Clock.UtcMs += stepMs;
        rig.Fire(2, 610, 3, 1220);

        rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
        Assert.AreEqual(Rig.StartUtcMs + 1000 + stepMs, rig.Walks[0].Number("t"));
    }

    [TestMethod]
    public void AWalkBeforeTheFirstSyncWaitsAndGetsItsTrueTime()
    {
        var rig = new Rig(clockIsSet: false);
        rig.Walk();
        rig.Board.RunFor(12 * Millis.Minute);
        Assert.AreEqual(0, rig.Walks.Length);
        rig.Inbox.Last("health").Expect("{'name':'clock-unset'}");

        Sync(rig);
        rig.Inbox.Only("walk").Expect("'t':1772438401000,'dir':1,'v':1000,'at':[0,610,1220,1830],'flags':16");
        rig.Inbox.Only("events").Expect("'t':1772438401000,'flags':0");
    }

    [TestMethod]
    public void EachBootsWalksGetThatBootsTimeOrNone()
    {
        var rig = new Rig(clockIsSet: false);
        rig.GoOffline();
        rig.Walk();
        rig.PowerCycle(clockIsKept: false);
        long secondMs = rig.NowMs;
        rig.Walk();
        Sync(rig);
        rig.PowerCycle(clockIsKept: false);
        rig.Walk();
        rig.PowerCycle(clockIsKept: false);
        rig.GoOnline();

        rig.Walks[0].Expect("'seq':1,'t':null,");
        Assert.AreEqual(WalkFlags.ClockNotSynced | WalkFlags.NotCalibrated, rig.Walks[0].Flags);
        Assert.AreEqual(Rig.StartUtcMs + secondMs, rig.Walks[1].Number("t"));
        rig.Walks[2].Expect("'seq':3,'t':null,");
    }

    [TestMethod]
    public void OneDamagedAnchorCostsNoTime()
    {
        var rig = new Rig(clockIsSet: false);
        rig.GoOffline();
        rig.Walk();
        Sync(rig);
        rig.File("gg-w1-").Data[WalkLayout.RecordBytes + 9] ^= 1;
        rig.PowerCycle();
        rig.GoOnline();

        rig.Inbox.Only("walk").Expect("'t':1772438401000,");
    }

    [TestMethod]
    public void AClockThatFallsBackTo1970IsNotBelieved()
    {
        var rig = new Rig();
        rig.Board.Clock.UtcMs = 0;
        rig.Walk();

        rig.Inbox.Only("walk").Expect("'t':1772438401000,");
    }

    [TestMethod]
    public void AfterADayCutOffTheTimeIsFlaggedAndItsDriftBounded()
    {
        var rig = new Rig();
        rig.Link.Break(Ports.LinkFault.Refused);
        rig.Board.RunFor(25 * Millis.Hour);
        rig.Walk();
        rig.GoOnline();

        Assert.AreEqual(WalkFlags.ClockNotSynced | WalkFlags.NotCalibrated, rig.Inbox.Only("walk").Flags);
        Assert.AreEqual(3613, (int)rig.Health().Number("maxDriftMs"));
    }

    [TestMethod]
    [DataRow(31)]
    [DataRow(32)]
    [DataRow(36)]
    public void AWalkAcrossAPowerOfTwoMillisecondsIsAsAnyOther(int bits)
    {
        var rig = new Rig();
        rig.Board.Clock.MonotonicUs = ((1L << bits) - 12_000) * 1000;
        rig.Link.LastId = 65_534;
        rig.PowerCycle();
        long utcMs = rig.Board.Clock.UtcMs;
        rig.TransmitWalk(5, 610);

        rig.Inbox.Only("walk").Expect("'t':" + utcMs.ToString() + ",'dir':1,'v':1000,");
        Assert.IsTrue(rig.Link.LastId < 10);
    }

    private static void Sync(Rig rig)
    {
        rig.Board.Clock.UtcMs = Rig.StartUtcMs + rig.NowMs;
        rig.Board.RunFor(Millis.Minute + 1000);
    }
}
