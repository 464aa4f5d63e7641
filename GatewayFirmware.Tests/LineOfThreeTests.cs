using GatewayFirmware.Settings;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class LineOfThreeTests
{
    private const string Sensors = "sensor=B9,line1\nsensor=B11,line2\nsensor=B13,line3\nline=0,1,2\n";
    private const string Positions = "positionsMm=0,500,1200\n";

    [TestMethod]
    public void AWalkHasThreeTimesAlsoWhenItHasWaitedInTheJournal()
    {
        var rig = new Rig(Positions, sensors: Sensors);
        rig.GoOffline();
        rig.Fire(0, 0, 1, 1000, 2, 2400);
        rig.Fire(2, 0, 1, 700, 0, 1200);
        rig.PowerCycle();
        rig.GoOnline();

        rig.Walks[0].Expect("'dir':1,'v':500,'at':[0,1000,2400],'flags':16");
        rig.Walks[1].Expect("'dir':-1,'v':1000,'at':[1200,700,0],'flags':16");
    }

    [TestMethod]
    public void AModelHasTwoGaps()
    {
        var rig = new Rig(Positions + "rhoMilli=750\nforward=550,650,1040\nreturn=650,550,960\n", sensors: Sensors);
        rig.Fire(0, 0, 1, 1100, 2, 2400);

        rig.Inbox.Only("walk").Expect("'v':520,'at':[0,1100,2400],'flags':0");
    }

    [TestMethod]
    public void AStopIsFlaggedAndTwoSensorsAreNoWalk()
    {
        var rig = new Rig(Positions, sensors: Sensors);
        rig.Fire(0, 0, 1, 2000, 2, 2700);
        rig.Fire(0, 0, 2, 1200);

        Assert.AreEqual(17, rig.Inbox.Only("walk").Flags);
        rig.Health().Expect("'partial':1");
    }

    [TestMethod]
    public void AMovedSensorIsNoticedButNotNamed()
    {
        var rig = new Rig(Positions, sensors: Sensors);
        for (int lap = 0; lap < 44; lap++)
        {
            int lastMs = lap < 22 ? 700 : 1000;
            rig.Inbox.Clear();
            rig.Fire(0, 0, 1, 500, 2, 500 + lastMs);
            rig.Fire(2, 0, 1, lastMs, 0, 500 + lastMs);
        }

        Assert.AreEqual(17, rig.Inbox.Last("walk").Flags);
        rig.Health().Expect("'alerts':[{'name':'spacing-mismatch'}");
    }

    [TestMethod]
    [DataRow(Rig.EvenLine)]
    [DataRow(Positions + "forward=610,610,610,1000\nreturn=610,610,610,1000\n")]
    public void NumbersForFourSensorsAreRefused(string settings)
    {
        Assert.IsNull(SettingsParser.Parse(Ascii.BytesOf(Rig.Head + Sensors + settings + "end\n"), out string? error));
        Assert.IsTrue(error!.StartsWith("line, positionsMm, forward and return"));
    }
}
