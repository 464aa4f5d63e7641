using GatewayFirmware.Health;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

/// <summary>What a gateway says of wired sensors that fail.</summary>
[TestClass]
public class WiredFaultTests
{
    [TestMethod]
    public void AHomeWithoutARadioSaysNothingOfOne()
    {
        var home = new WiredRig();
        Assert.AreEqual(StatusLight.AllWell, home.Board.Machine.LedPattern);

        home.Board.RunFor(13 * Millis.Hour);
        home.Rig.Health().Expect("'alerts':[{'name':'pins-silent'}]");
        Assert.AreEqual(StatusLight.AllWell, home.Board.Machine.LedPattern);

        home.Walk();
        home.Rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    public void WiredFiringsDoNotHideADeadReceiver()
    {
        var home = new WiredRig(WiredRig.Line + "sensor=C9,kitchen\n");
        home.Board.RunFor(13 * Millis.Hour);

        home.Walk();

        home.Rig.Health().Expect("'alerts':[{'name':'receiver-silent'}]");
    }

    [TestMethod]
    [DataRow(13, "line2", 2)]
    [DataRow(21, "kitchen", 180)]
    [DataRow(22, "door", 1440)]
    public void ASensorThatStaysOnIsNamedAndFiresOnce(int pin, string id, int minutes)
    {
        var home = new WiredRig();
        home.Board.Drive(home.Rig.NowMs, pin, high: true);
        home.Board.RunFor((minutes - 1) * Millis.Minute);
        Assert.IsFalse(home.Rig.Health().Has("sensor-stuck"));

        home.Board.RunFor(2 * Millis.Minute);
        home.Rig.Health().Expect("{'name':'sensor-stuck','sensor':'" + id + "'}");
        Assert.AreEqual(1, home.Events("'" + id + "',1"));

        home.Board.Drive(home.Rig.NowMs, pin, high: false);
        home.Board.RunFor(1000);
        Assert.IsFalse(home.Rig.Health().Has("sensor-stuck"));
    }

    [TestMethod]
    public void ALineSensorThatMissesWalksIsNamedAsUnplugged()
    {
        var home = new WiredRig();
        for (int walk = 0; walk < 8; walk++)
        {
            home.Walk(silentPin: 18);
        }

        home.Rig.Health().Expect("'alerts':[{'name':'sensor-unplugged','sensor':'line3'}]");
        home.Rig.Inbox.Last("walk").Expect("'v':1000,'at':[0,610,null,1830]");
    }

    [TestMethod]
    [DataRow(13, 4, 18, 19, 700, 600, 600)]
    [DataRow(19, 18, 4, 13, 600, 800, 500)]
    [DataRow(13, 18, 19, 4, 440, 260, 200)]
    [DataRow(19, 4, 13, 18, 100, 400, 400)]
    public void FourFiringsOutOfOrderGiveNoSteadyWalk(int first, int second, int third, int fourth, int gap1Ms, int gap2Ms, int gap3Ms)
    {
        var home = new WiredRig();
        long startMs = home.Rig.NowMs;
        home.Board.Drive(startMs, first, high: true);
        home.Board.Drive(startMs + gap1Ms, second, high: true);
        home.Board.Drive(startMs + gap1Ms + gap2Ms, third, high: true);
        home.Board.Drive(startMs + gap1Ms + gap2Ms + gap3Ms, fourth, high: true);
        home.Board.RunFor(30_000);

        Assert.AreEqual(1, home.Rig.Inbox.Only("walk").Flags & 1);
    }

    [TestMethod]
    [DataRow(4)]
    [DataRow(13)]
    [DataRow(19)]
    public void ThreeSensorsStillMeasureWhenTheFourthIsSilent(int pin)
    {
        var home = new WiredRig();

        home.Walk(silentPin: pin);

        home.Rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        Assert.AreEqual(16, home.Rig.Inbox.Only("walk").Flags);
    }

    [TestMethod]
    public void HealthListsThePinsThatAreOn()
    {
        var home = new WiredRig();
        home.Rig.Health().Expect("'pinsOn':[]");

        home.Board.Drive(home.Rig.NowMs, WiredRig.Kitchen, high: true);
        home.Board.Drive(home.Rig.NowMs, WiredRig.Door, high: true);
        home.Board.RunFor(1000);

        home.Rig.Health().Expect("'pinsOn':[21,22]");
    }

    [TestMethod]
    public void AWholeLineThatIsUnpluggedIsNamedOnlyWhileTheHomeIsInUse()
    {
        var home = new WiredRig();
        home.Board.RunFor(20 * Millis.Hour);
        Assert.IsFalse(home.Rig.Health().Has("sensor-unplugged"));

        for (int hour = 0; hour < 18; hour++)
        {
            home.Pulse(WiredRig.Door, 2000);
            home.Pulse(WiredRig.Kitchen, 2000);
            home.Board.RunFor(Millis.Hour);
        }

        home.Rig.Health().Expect("'alerts':[{'name':'sensor-unplugged','sensor':'line1'},{'name':'sensor-unplugged','sensor':'line2'},");
        Assert.IsFalse(home.Rig.Health().Has("'sensor':'kitchen'"));
        home.Walk();
        home.Rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    public void ASensorThatPulsesWithoutPauseIsNamedAndItsWalksAreFlagged()
    {
        var home = new WiredRig();
        for (int pulse = 0; pulse < 250; pulse++)
        {
            home.Pulse(19, 200);
            home.Board.RunFor(2800);
        }

        home.Walk();

        home.Rig.Health().Expect("'alerts':[{'name':'sensor-chattering','sensor':'line4'}]");
        Payload walk = home.Rig.Inbox.Only("walk");
        Assert.IsTrue((walk.Flags & 4) != 0 || walk.Has("1220,null]"), walk.Text);
    }

    [TestMethod]
    public void AWireThatPicksUpHumIsNamedThoughItNeverFires()
    {
        var home = new WiredRig();
        for (int cycle = 0; cycle < 250; cycle++)
        {
            home.Pulse(WiredRig.Kitchen, 10);
            home.Board.RunFor(10);
        }

        home.Rig.Health().Expect("'alerts':[{'name':'sensor-chattering','sensor':'kitchen'}]");
        Assert.AreEqual(0, home.Events("'kitchen'"));
        home.Board.RunFor(Millis.Minute);
        home.Rig.Health().Expect("'alerts':[]");
    }
}
