using GatewayFirmware.Health;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class HealthTests
{
    private const string NoAlerts = "'alerts':[]";

    [TestMethod]
    public void HealthComesRegularlyAndTellsWhenEachSensorWasHeard()
    {
        var rig = new Rig();
        rig.Board.Fire(1000, Rig.Kitchen);
        rig.Board.RunFor(10 * Millis.Minute);

        Payload health = rig.Inbox.Last("health");
        health.Expect("'boot':1,'uptimeS':600,'reset':'power',");
        health.Expect("'line4':null,'kitchen':599,");
        health.Expect(NoAlerts);
        Assert.IsTrue(health.Retain);
    }

    [TestMethod]
    public void ASilentReceiverIsRaisedAndCleared()
    {
        var rig = new Rig();
        rig.Board.RunFor((12 * Millis.Hour) + Millis.Minute);
        rig.Inbox.Last("health").Expect("[{'name':'receiver-silent'}]");

        rig.Burst("44 BB 00 FF");
        rig.Inbox.Last("health").Expect(NoAlerts);
    }

    [TestMethod]
    public void AJammedBandIsRaisedAndCleared()
    {
        var rig = new Rig();
        for (int i = 0; i < 200; i++)
        {
            rig.Board.Receive(rig.NowMs + 100, Ascii.FromHex("FF FF FF FF"));
        }

        rig.Board.RunFor(Millis.Minute);
        rig.Inbox.Last("health").Expect("[{'name':'band-jammed'}]");
        rig.Board.RunFor(11 * Millis.Minute);
        rig.Inbox.Last("health").Expect(NoAlerts);
    }

    [TestMethod]
    public void ALowBatteryIsPublishedAtOnceAndIsNoFiring()
    {
        var rig = new Rig();
        rig.Burst("D9 D6 85 7A");
        rig.Inbox.Last("health").Expect("[{'name':'low-battery','sensor':'door'}]");

        rig.Burst("D9 D6 84 7B");
        rig.Board.RunFor(Millis.Minute);
        rig.Inbox.Last("health").Expect(NoAlerts);
        Assert.AreEqual(0, rig.Inbox.On("events").Length);
    }

    [TestMethod]
    public void ALineSensorThatFellBackToA1IsNamed()
    {
        var rig = new Rig();
        for (int i = 0; i < 8; i++)
        {
            rig.Fire(0, 0, 1, 610, 3, 1830);
            rig.Burst("60 9F 00 FF");
        }

        rig.Inbox.Last("health").Expect("[{'name':'address-a1','sensor':'line3'},{'name':'line-sensor-missing','sensor':'line3'}]");
    }

    [TestMethod]
    [DataRow(610, 4000)]
    [DataRow(12_000, 610)]
    public void ASensorThatALongStopPartsFromTheWalkIsNotMissing(int firstGapMs, int lastGapMs)
    {
        var rig = new Rig();
        for (int i = 0; i < 8; i++)
        {
            rig.Fire(0, 0, 1, firstGapMs, 2, firstGapMs + 610, 3, firstGapMs + 610 + lastGapMs);
            rig.Board.RunFor(Millis.Minute);
        }

        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void ANeighboursA1WhileTheHomeIsStillRaisesNothing()
    {
        var rig = new Rig();
        for (int i = 0; i < 8; i++)
        {
            rig.Burst("60 9F 00 FF");
        }

        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void TwoDeadLineSensorsAreNamedThoughNoWalkIsLeft()
    {
        var rig = new Rig();
        for (int i = 0; i < 30; i++)
        {
            rig.Board.RunFor(Millis.Minute);
            rig.Fire(0, 0, 3, 1830);
        }

        rig.Inbox.Last("health").Expect("[{'name':'line-sensor-missing','sensor':'line2'},{'name':'line-sensor-missing','sensor':'line3'},");
    }

    [TestMethod]
    public void TheLedTellsTheConditionsApartAndFlickersOnAWalk()
    {
        var rig = new Rig();
        Assert.AreEqual(StatusLight.NoReceiver, rig.Board.Machine.LedPattern);

        rig.Transmit(5, 0, 0, 1, 610, 2, 1220, 3, 1830);
        rig.Board.RunFor(1000);
        Assert.AreEqual(StatusLight.Walk, rig.Board.Machine.LedPattern);
        rig.Board.RunFor(2000);
        Assert.AreEqual(StatusLight.AllWell, rig.Board.Machine.LedPattern);

        rig.GoOffline();
        Assert.AreEqual(StatusLight.NoBroker, rig.Board.Machine.LedPattern);
        rig.Link.Break(LinkFault.NoNetwork);
        rig.Board.RunFor(11_000);
        Assert.AreEqual(StatusLight.NoNetwork, rig.Board.Machine.LedPattern);
    }

    [TestMethod]
    [DataRow("1320,490", true, false)]
    [DataRow("490,600", false, true)]
    [DataRow("0,0", true, true)]
    public void TheLedIsDarkInItsHours(string minutes, bool darkAtEight, bool darkAtHalfPast)
    {
        var rig = new Rig(Rig.EvenLine + "ledOffMinutes=" + minutes + "\n");
        Assert.AreEqual(darkAtEight, rig.Board.Machine.LedPattern == StatusLight.Dark);

        rig.Board.RunFor(30 * Millis.Minute);
        Assert.AreEqual(darkAtHalfPast, rig.Board.Machine.LedPattern == StatusLight.Dark);
    }
}
