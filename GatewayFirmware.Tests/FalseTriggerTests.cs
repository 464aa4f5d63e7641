using GatewayFirmware.Gait;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

/// <summary>Sensors that fire by themselves.</summary>
[TestClass]
internal sealed class FalseTriggerTests
{
    private const int Chance = WalkFlags.NotCalibrated | WalkFlags.TimingUncertain | WalkFlags.MayBeChance;

    [TestMethod]
    public void AmongStraysThreeSlowFiringsAreFlaggedAndAWholeWalkIsNot()
    {
        var rig = new Rig();
        for (int stray = 0; stray < 40; stray++)
        {
            rig.Fire(stray % 4, 0);
        }

        rig.Fire(0, 0, 1, 3000, 2, 6000);
        rig.Walk();

        Assert.AreEqual(2, rig.Walks.Length);
        Assert.AreEqual(Chance, rig.Walks[0].Flags);
        rig.Walks[1].Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
    }

    [TestMethod]
    public void StraysWhileARoomSensorSeesSomebodyCostNoWalk()
    {
        const int Kitchen = 4;
        var rig = new Rig();
        for (int stray = 0; stray < 40; stray++)
        {
            rig.Fire(Kitchen, 0, stray % 4, 5000);
        }

        rig.Fire(0, 0, 1, 3000, 2, 6000);

        rig.Inbox.Only("walk").Expect("'v':203,'at':[0,3000,6000,null],'flags':16");
    }

    [TestMethod]
    public void StraysAreNotForgottenWhileARoomSensorSeesSomebody()
    {
        const int Kitchen = 4;
        var rig = new Rig();
        for (int stray = 0; stray < 40; stray++)
        {
            rig.Fire(stray % 4, 0);
        }

        for (int turn = 0; turn < 30; turn++)
        {
            rig.Fire(Kitchen, 0, Kitchen, 20_000);
        }

        rig.Fire(0, 0, 1, 3000, 2, 6000);

        Assert.AreEqual(Chance, rig.Inbox.Only("walk").Flags);
    }

    [TestMethod]
    public void OnAQuietLineTheSameThreeFiringsAreASlowWalk()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 3000, 2, 6000);

        rig.Inbox.Only("walk").Expect("'v':203,'at':[0,3000,6000,null],'flags':16");
    }

    [TestMethod]
    public void AnEchoIsFlaggedAtFirstAndGivesNoWalkOnceEchoesAreUsual()
    {
        var rig = new Rig();
        for (int pass = 0; pass < 10; pass++)
        {
            rig.Fire(0, 0, 1, 610, 2, 1220, 3, 1830, 0, 3000, 1, 3610, 2, 4220, 3, 4830);
        }

        Assert.AreEqual(Chance, rig.Walks[1].Flags);
        rig.Inbox.Clear();
        rig.Fire(0, 0, 1, 610, 2, 1220, 3, 1830, 0, 3000, 1, 3610, 2, 4220, 3, 4830);
        rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
    }

    [TestMethod]
    public void ALateEchoIsFlaggedToo()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 2, 1220, 3, 1830, 0, 20_000, 1, 20_610, 2, 21_220, 3, 21_830);

        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Walks[0].Flags);
        Assert.AreEqual(Chance, rig.Walks[1].Flags);
    }

    [TestMethod]
    public void PacingUpAndDownIsNoEcho()
    {
        var rig = new Rig();
        for (int lap = 0; lap < 12; lap++)
        {
            rig.Fire(0, 0, 1, 610, 2, 1220, 3, 1830, 3, 9000, 2, 9610, 1, 10_220, 0, 10_830);
        }

        Assert.AreEqual(24, rig.Walks.Length);
        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Inbox.Last("walk").Flags);
    }

    [TestMethod]
    [DataRow(4, "line1", "[null,0,610,1220]")]
    [DataRow(18, "line3", "[0,610,null,1830]")]
    public void ATickingSensorIsNamedAndLeftOutOfTheWalkThatItHid(int pin, string id, string times)
    {
        var home = new WiredRig();
        for (int minute = 0; minute < 120; minute++)
        {
            home.Board.RunFor(90_000);
            home.Pulse(pin, 200);
        }

        home.Board.RunFor(2000);
        home.Walk();
        home.Walk();

        home.Rig.Walks[0].Expect("'v':1000,'at':" + times + ",'flags':16");
        home.Rig.Walks[1].Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
        home.Rig.Health().Expect("'alerts':[{'name':'sensor-chattering','sensor':'" + id + "'}]");
    }

    [TestMethod]
    [DataRow(21, "kitchen")]
    [DataRow(13, "line2")]
    public void AnHourlyPulseInAnEmptyHomeIsBlamedOnItsOwnSensor(int pin, string id)
    {
        var home = new WiredRig();
        for (int hour = 0; hour < 64; hour++)
        {
            home.Pulse(pin, 2000);
            home.Board.RunFor(Millis.Hour - 5000);
        }

        home.Rig.Health().Expect("'alerts':[{'name':'sensor-chattering','sensor':'" + id + "'}]");
    }
}
