using System;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class SupervisorTests
{
    [TestMethod]
    public void ADeadLinkBringsRebootsEverFurtherApart()
    {
        var rig = new Rig();
        rig.GoOffline();
        rig.Board.RunFor(5 * Millis.Hour);
        Assert.AreEqual(1, rig.Board.Starts);

        // After 6 and 12 hours, and the next would come after 24 more.
        rig.Board.RunFor(30 * Millis.Hour);
        Assert.AreEqual(3, rig.Board.Starts);
        rig.GoOnline();
        rig.Inbox.Last("health").Expect("'reset':'link-down'");
    }

    [TestMethod]
    public void NoRebootIsTriedOnARefusalOrAtTheCostOfAWalksTime()
    {
        var refused = new Rig();
        refused.Link.Break(LinkFault.Refused);
        refused.Board.RunFor(8 * Millis.Hour);
        var undated = new Rig(clockIsSet: false);
        undated.GoOffline();
        undated.Walk();
        undated.Board.RunFor(8 * Millis.Hour);

        Assert.AreEqual(1, refused.Board.Starts);
        Assert.AreEqual(1, undated.Board.Starts);
    }

    [TestMethod]
    public void LowMemoryThatNoRebootCuresDoesNotLoop()
    {
        var rig = new Rig();
        rig.Board.Machine.FreeBytes = 4000;
        rig.Board.RunFor(11 * Millis.Hour);

        // After 10, 20, 40, 80, 160 and 320 minutes.
        Assert.AreEqual(7, rig.Board.Starts);
        rig.Inbox.Last("health").Expect("'reset':'low-memory','freeBytes':4000");
    }

    [TestMethod]
    public void AFlashThatCannotCountRebootsAllowsNoLoopEither()
    {
        var rig = new Rig();
        rig.Board.Machine.FreeBytes = 4000;
        rig.Board.Flash.WritesFail = true;
        rig.Board.RunFor(5 * Millis.Hour);

        Assert.AreEqual(2, rig.Board.Starts);
    }

    [TestMethod]
    public void StepsThatStopAreNoticedFromAnotherThread()
    {
        var rig = new Rig();
        rig.Board.RunFor(Millis.Hour);
        rig.Board.Gateway.Watch();
        rig.Board.Clock.MonotonicUs += 100_000_000;
        rig.Board.Gateway.Watch();
        Assert.IsFalse(rig.Board.Machine.IsRebooting);

        rig.Board.Clock.MonotonicUs += 30_000_000;
        rig.Board.Gateway.Watch();
        rig.Board.RunFor(1000);
        rig.Inbox.Last("health").Expect("'reset':'stuck'");
    }

    [TestMethod]
    public void AnAdapterThatKeepsThrowingBringsARebootAndNoCrash()
    {
        var rig = new Rig();
        rig.Board.ToleratesFaults = true;
        rig.Board.Machine.Showing = () => throw new InvalidOperationException("The LED is broken.");
        for (int i = 0; i < 25; i++)
        {
            rig.Walk();
        }

        Assert.AreEqual(2, rig.Board.Starts);
        Assert.AreEqual(25, rig.Inbox.Last("walk").Seq);
        rig.Inbox.Last("health").Expect("'reset':'fault'");
    }
}
