using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class FreezeTests
{
    [TestMethod]
    public void AFreezeIsCountedAndWalksAreMeasuredAfterIt()
    {
        Rig rig = Frozen();
        rig.Link.FreezesInHandshake = false;
        RunUntilReset(rig);
        int attempts = rig.Link.Attempts;
        rig.Walk();
        rig.Board.RunFor(8 * Millis.Minute);
        Assert.AreEqual(attempts, rig.Link.Attempts);

        rig.Board.RunFor(7 * Millis.Minute);
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        Payload health = rig.Inbox.Last("health");
        health.Expect("'reset':'link-frozen'");
        health.Expect("'freezes':{'resets':1,");

        // It froze 2 to 11 s after its start, and was running again two intervals of the watchdog after that start.
        Assert.IsTrue(health.Number("deafS") >= 229 && health.Number("deafS") <= 239, health.Text);
    }

    [TestMethod]
    public void TheWaitDoublesToUnderAnHourInABusyHomeAndIsShorterInAStillOne()
    {
        Rig rig = Frozen();

        // Waits of 13, 26 and 52 minutes, less the stillness or at most a third, and then the watchdog's head start.
        Assert.AreEqual(14, MinutesToNextFreeze(rig, isBusy: true));
        Assert.AreEqual(27, MinutesToNextFreeze(rig, isBusy: true));
        Assert.AreEqual(53, MinutesToNextFreeze(rig, isBusy: true));
        Assert.AreEqual(53, MinutesToNextFreeze(rig, isBusy: true));
        Assert.AreEqual(37, MinutesToNextFreeze(rig, isBusy: false));

        rig.Link.FreezesInHandshake = false;
        rig.Board.RunFor(Millis.Hour);
        Freeze(rig);
        Assert.AreEqual(14, MinutesToNextFreeze(rig, isBusy: true));
    }

    [TestMethod]
    public void TheWatchdogGetsAHeadStartThatIsShorterThanItsInterval()
    {
        Rig rig = Frozen();
        rig.Link.FreezesInHandshake = false;
        RunUntilReset(rig);
        int heldS = 0;
        int heldOfflineS = 0;
        for (int second = 0; second < 15 * 60; second += 5)
        {
            rig.Board.RunFor(5000);
            heldS += rig.Board.Gateway.HoldsHeartbeat ? 5 : 0;
            heldOfflineS += rig.Board.Gateway.HoldsHeartbeat && !rig.Board.Gateway.Online ? 5 : 0;
        }

        Assert.AreEqual(100, heldS);
        Assert.AreEqual(80, heldOfflineS);
    }

    [TestMethod]
    public void ABrokerThatNeverAnswersCostsNoResetAndNoWrite()
    {
        var rig = new Rig();
        rig.Link.AsksBeforeHandshake = true;
        rig.Link.HangsConnecting = true;
        rig.Link.FreezesInHandshake = true;
        rig.GoOffline();
        long writes = rig.Board.Flash.Writes;
        rig.Board.RunFor(10 * Millis.Minute);

        Assert.IsTrue(rig.Link.Attempts > 3);
        Assert.AreEqual(1, rig.Board.Starts);
        Assert.AreEqual(writes, rig.Board.Flash.Writes);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void APowerCutAfterAHandshakeHasEndedIsNoFreeze(bool succeeded)
    {
        var rig = new Rig();
        rig.Link.AsksBeforeHandshake = true;
        rig.Link.RefuseWith = succeeded ? LinkFault.None : LinkFault.CertificateExpired;
        rig.PowerCycle();
        rig.Link.RefuseWith = LinkFault.None;
        rig.PowerCycle();

        rig.Inbox.Last("health").Expect("'boot':3");
        rig.Inbox.Last("health").Expect("'freezes':{'resets':0,'deafS':0}");
    }

    [TestMethod]
    public void AFreezeThatEndsWithoutAResetIsCountedAndBacksOffToo()
    {
        var rig = new Rig();
        rig.Link.AsksBeforeHandshake = true;
        rig.Link.HangsConnecting = true;
        rig.GoOffline();
        rig.Board.RunFor(11_000);
        rig.Link.HangsConnecting = false;
        rig.Link.Connect(rig.Link.LastRequest!);
        rig.Link.HangsConnecting = true;
        rig.Board.Step();

        rig.Board.Clock.MonotonicUs += 90_000_000;
        rig.Link.HangsConnecting = false;
        rig.Link.Break(LinkFault.Tls);
        rig.Board.Step();
        rig.GoOnline();
        Assert.IsFalse(rig.Board.Gateway.Online);

        rig.Board.RunFor(10 * Millis.Minute);
        rig.Inbox.Last("health").Expect("'freezes':{'resets':0,'deafS':90}");
    }

    [TestMethod]
    public void FiringsThatWaitInMemoryOutlastTheReset()
    {
        var rig = new Rig();
        rig.Board.Fire(rig.NowMs, Rig.Kitchen);
        Freeze(rig);
        rig.Link.FreezesInHandshake = false;
        rig.Board.RunFor(20 * Millis.Minute);

        rig.Inbox.Only("events").Expect("'kitchen'");
    }

    private static Rig Frozen()
    {
        var rig = new Rig();
        Freeze(rig);
        return rig;
    }

    private static void Freeze(Rig rig)
    {
        rig.Link.AsksBeforeHandshake = true;
        rig.Link.FreezesInHandshake = true;
        rig.GoOffline();
        rig.Link.RefuseWith = LinkFault.None;
        rig.Board.RunFor(11_000);
        Assert.IsTrue(rig.Link.IsFrozen);
    }

    private static void RunUntilReset(Rig rig)
    {
        while (rig.Link.IsFrozen)
        {
            rig.Board.RunFor(1000);
        }
    }

    private static int MinutesToNextFreeze(Rig rig, bool isBusy)
    {
        RunUntilReset(rig);
        int minutes = 0;
        for (; minutes < 60 && !rig.Link.IsFrozen; minutes++)
        {
            rig.Board.RunFor(50_000);
            if (isBusy)
            {
                rig.Board.Fire(rig.NowMs, Rig.Kitchen);
            }

            rig.Board.RunFor(10_000);
        }

        return minutes;
    }
}
