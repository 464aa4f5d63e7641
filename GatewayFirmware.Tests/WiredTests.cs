using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

/// <summary>From edges to firings and walks.</summary>
[TestClass]
public class WiredTests
{
    [TestMethod]
    [DataRow(610, 1000)]
    [DataRow(250, 2440)]
    [DataRow(3050, 200)]
    public void HoldsAndPulsesEachGiveOneFiringAndOneWalk(int gapMs, int speedMmS)
    {
        // The pulses come as the walker enters the view, and half a metre further on.
        int leavesMs = 1000 + (gapMs * 50 / 61);
        var home = new WiredRig();
        home.Walk(gapMs, new[] { 0, 2200 });
        home.Walk(gapMs, new[] { 0, 120, 400, 600, leavesMs, leavesMs + 90 });

        Assert.AreEqual(2, home.Rig.Walks.Length);
        foreach (Payload walk in home.Rig.Walks)
        {
            walk.ExpectSpeed(speedMmS, 1);
            Assert.AreEqual(16, walk.Flags);
        }

        Assert.AreEqual(2, home.Events("'line3',1"));
    }

    [TestMethod]
    public void AStallSpoilsNothing()
    {
        var home = new WiredRig();
        long startMs = home.Rig.NowMs;

        home.Walk(610, new[] { 0, 120, 400, 600 }, stalls: true);

        home.Rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
        Assert.AreEqual(Rig.StartUtcMs + startMs, home.Rig.Inbox.Only("walk").Number("t"));
    }

    [TestMethod]
    public void TheWarmUpIsIgnoredAfterPowerOnButNotAfterAReboot()
    {
        var home = new WiredRig(warmUpMs: 20_000);
        home.Pulse(WiredRig.Door, 2000);
        home.Walk();
        Assert.AreEqual(0, home.Events("'line"));
        Assert.AreEqual(2, home.Events("'door'"));

        home.Rig.Command("'cmd':'reboot'");
        home.Board.RunFor(2000);
        home.Walk();
        home.Rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void ASwitchsBounceIsOneMoveAndItsFirstLevelIsNone()
    {
        var home = new WiredRig();
        home.Board.Pins.Put(WiredRig.Door, Edge.Found | Edge.High, home.Board.Clock.MonotonicUs);
        home.Board.Step();
        home.Board.RunFor(1000);
        for (int move = 0; move < 3; move++)
        {
            home.Pulse(WiredRig.Door, 10, high: move == 1);
            home.Board.Drive(home.Rig.NowMs, WiredRig.Door, high: move == 1);
            home.Board.RunFor(2000);
        }

        Assert.AreEqual(1, home.Events("'door',1"));
        Assert.AreEqual(2, home.Events("'door',0"));
    }

    [TestMethod]
    public void ASpikeBeforeTheWalkerIsNoArrival()
    {
        var home = new WiredRig();
        home.Pulse(4, 10);
        home.Board.RunFor(400);

        home.Walk();

        home.Rig.Inbox.Only("walk").Expect("'at':[0,610,1220,1830],'flags':16");
    }

    [TestMethod]
    public void AnActiveLowPartFiresAsItsPinFalls()
    {
        var home = new WiredRig("receiver=none\nsensor=,kitchen\npin=21,0,1\n");
        long startMs = home.Rig.NowMs;

        home.Pulse(WiredRig.Kitchen, 2000, high: false);

        Assert.AreEqual(1, home.Events("[[0,'kitchen',1]]"));
        Assert.AreEqual(Rig.StartUtcMs + startMs, home.Rig.Inbox.Only("events").Number("t"));
    }

    [TestMethod]
    public void AWalkIsFlaggedWhenAPartIsInvertedOrEdgesWereLost()
    {
        var inverted = new WiredRig();
        inverted.Board.Drive(inverted.Rig.NowMs, 19, high: true);
        inverted.Board.RunFor(20_000);
        inverted.Board.Drive(inverted.Rig.NowMs, 19, high: false);
        inverted.Walk();
        Assert.AreEqual(16 + 4, inverted.Rig.Inbox.Only("walk").Flags);

        var flooded = new WiredRig();
        flooded.Board.Pins.Put(4, Edge.High | Edge.AfterLoss, (flooded.Rig.NowMs - 40) * 1000);
        flooded.Walk();
        Assert.AreEqual(4, flooded.Rig.Inbox.Only("walk").Flags & 4);
    }

    [TestMethod]
    public void ABusyRoomFiresAboutEveryTenSeconds()
    {
        var home = new WiredRig();
        for (int second = 0; second < 60; second++)
        {
            home.Pulse(WiredRig.Kitchen, 200);
            home.Board.RunFor(800);
        }

        Assert.AreEqual(6, home.Events("'kitchen',1"));
    }

    [TestMethod]
    public void AWiredLineGoesWithRadioRoomsAndTheInstallerHearsBoth()
    {
        var home = new WiredRig(WiredRig.Line + "sensor=C9,kitchen\n");
        home.Rig.Command("'cmd':'listen','seconds':600");

        home.Rig.Burst("44 BB 00 FF");
        home.Walk();

        home.Rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
        Assert.AreEqual(1, home.Events("'kitchen',1"));
        home.Rig.Inbox.On("radio")[0].Expect("'address':'C9','state':'on','copies':5");
        home.Rig.Inbox.Last("radio").Expect("'address':'GPIO19','state':'on','copies':1");
    }

    [TestMethod]
    [DataRow("pin=25,0,0", "GPIO25 is used twice or cannot be spared; free pins: 23 33")]
    [DataRow("pin=3,0,0", "GPIO3 is used twice")]
    [DataRow("pin=13,0,0", "GPIO13 is used twice or cannot be spared; free pins: 23 33")]
    [DataRow("pin=23,3,0", "pin takes")]
    [DataRow("pin=23,0,0", "applied")]
    public void APinFromAfarMustBeFree(string line, string answer)
    {
        var home = new WiredRig();

        home.Rig.Deliver("config", "id=7\n" + Rig.Head + WiredRig.NoRadio + "sensor=,bath\n" + line + "\nend\n");

        home.Rig.Inbox.Last("reply").Expect(answer);
        home.Walk();
        home.Rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void AWiredSensorCountsAsThreeAgainstTheBoardsLimit()
    {
        var home = new WiredRig();
        home.Board.MaxSensors = 20;
        home.Rig.PowerCycle();

        home.Rig.Deliver("config", "id=7\n" + Rig.Head + WiredRig.NoRadio + "sensor=,bath\npin=23,0,0\nend\n");

        home.Rig.Inbox.Last("reply").Expect("memory for 20 sensors; a wired one counts as 3");
    }

    [TestMethod]
    public void ALineThatIsPartlyWiredIsRefused()
    {
        var rig = new Rig(freePins: "4");

        rig.Deliver("config", "id=7\n" + Rig.Head + "sensor=,a\npin=4,0,0\nsensor=B11,b\nsensor=B13,c\nsensor=B15,d\nline=0,1,2,3\n" + Rig.EvenLine + "end\n");

        rig.Inbox.Last("reply").Expect("all wired or all radio");
    }

    [TestMethod]
    public void AnImageIsKeptOnlyOnceItHasReadAPin()
    {
        var wired = new WiredRig();
        var board = new LoaderRig(wired.Rig);
        board.Send(new TestImage("0.3.1", 1));
        wired.Board.RunFor(3_600_000);
        board.State().Expect("'phase':'trial'");

        wired.Walk();

        board.State().Expect("'version':'0.3.1','phase':'settled'");
    }
}
