using GatewayFirmware.Gait;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class CollisionTests
{
    [TestMethod]
    [DataRow(5, 500)]
    [DataRow(5, 400)]
    [DataRow(5, 330)]
    [DataRow(6, 500)]
    [DataRow(9, 800)]
    [DataRow(9, 610)]
    public void JammedBurstsAreDatedByTheirTrueStarts(int copies, int gapMs)
    {
        var rig = new Rig();
        rig.Transmit(copies, Rig.Kitchen, 0);
        rig.Board.RunFor(5000);
        rig.TransmitWalk(copies, gapMs);

        Payload walk = rig.Inbox.Only("walk");
        walk.ExpectSpeed(610_000 / gapMs, 2);
        Assert.AreEqual(WalkFlags.Repaired | WalkFlags.NotCalibrated, walk.Flags);
    }

    [TestMethod]
    public void AMiddleSensorThatIsJammedWholeLeavesARightSpeed()
    {
        var rig = new Rig();
        rig.Transmit(5, 0, 0, 1, 280, 2, 570, 3, 980);
        rig.Board.RunFor(5000);

        rig.Inbox.Only("walk").Expect("'at':[0,null,569,979]");
    }

    [TestMethod]
    [DataRow(1, 610)]
    [DataRow(3, 610)]
    public void BurstsThatAreAllShortAreNotRepaired(int copies, int gapMs)
    {
        var rig = new Rig();
        rig.TransmitWalk(copies, gapMs);

        rig.Inbox.Only("walk").Expect("'v':" + (610_000 / gapMs).ToString() + ",");
        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Walks[0].Flags);
    }

    [TestMethod]
    public void SingleCopiesCloseEnoughToHaveCollidedAreUncertain()
    {
        var rig = new Rig();
        rig.TransmitWalk(1, 400);
        rig.TransmitWalk(1, 700);

        Assert.AreEqual(WalkFlags.TimingUncertain | WalkFlags.NotCalibrated, rig.Walks[0].Flags);
        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Walks[1].Flags);
        rig.Health().Expect("'alerts':[{'name':'repeats-dropped'}]");
    }

    [TestMethod]
    public void LongBurstsNotYetLearnedGiveAFlagAndNotAConfidentError()
    {
        var rig = new Rig();
        rig.TransmitWalk(9, 610);

        Assert.AreEqual(WalkFlags.TimingUncertain, rig.Inbox.Only("walk").Flags & WalkFlags.TimingUncertain);
    }

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(0, 4)]
    [DataRow(3, 0)]
    [DataRow(3, 4)]
    public void OneCopyLostByChanceDoesNotMoveASteadyWalk(int lossySensor, int lostCopy)
    {
        var rig = new Rig();
        for (int i = 0; i < 20; i++)
        {
            if (i != (lossySensor * 5) + lostCopy)
            {
                rig.Board.Receive(2000 + (i / 5 * 610) + (i % 5 * Rig.PeriodMs), Rig.FrameOf(i / 5));
            }
        }

        rig.Board.RunFor(5000);
        rig.Inbox.Only("walk").ExpectSpeed(1000, 2);
    }

    [TestMethod]
    public void ShortBurstsNotYetLearnedGiveAFlagAndNotAConfidentError()
    {
        var rig = new Rig();
        for (int i = 0; i < 8; i++)
        {
            if (i != 3)
            {
                rig.Board.Receive(2000 + (i / 2 * 376) + (i % 2 * Rig.PeriodMs), Rig.FrameOf(i / 2));
            }
        }

        rig.Board.RunFor(5000);
        Assert.AreEqual(WalkFlags.TimingUncertain, rig.Inbox.Only("walk").Flags & WalkFlags.TimingUncertain);
    }

    [TestMethod]
    public void ALateStampDoesNotTeachALongerBurst()
    {
        var rig = new Rig();
        for (int sensor = 0; sensor < 4; sensor++)
        {
            long startMs = rig.NowMs + 30_000;
            for (int copy = 0; copy < 5; copy++)
            {
                rig.Board.Receive(startMs + (copy * Rig.PeriodMs) + (copy == 4 ? 70 : 0), Rig.FrameOf(sensor));
            }
        }

        rig.Board.RunFor(30_000);
        rig.TransmitWalk(5, 400);
        rig.Inbox.Only("walk").ExpectSpeed(1525, 2);
    }

    [TestMethod]
    public void ASensorWhoseBurstsVaryInLengthIsNotRepairedWithConfidence()
    {
        var rig = new Rig();
        for (int i = 0; i < 16; i++)
        {
            rig.Transmit(6 - (i % 2), 3, 5000);
        }

        rig.Board.RunFor(30_000);
        rig.TransmitWalk(5, 400);
        Assert.AreEqual(WalkFlags.TimingUncertain, rig.Inbox.Only("walk").Flags & WalkFlags.TimingUncertain);
    }

    [TestMethod]
    public void ABurstReadInOnePieceMakesTheTimingUncertain()
    {
        var rig = new Rig();
        rig.Board.Receive(2000, Ascii.FromHex("74 8B 00 FF 74 8B 00 FF 74 8B 00 FF 74 8B 00 FF 74 8B 00 FF"));
        rig.Transmit(5, 1, 360, 2, 1160, 3, 1960);
        rig.Board.RunFor(5000);

        Assert.AreEqual(WalkFlags.TimingUncertain | WalkFlags.NotCalibrated, rig.Inbox.Only("walk").Flags);
    }
}
