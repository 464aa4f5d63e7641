using GatewayFirmware.Gait;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class WalkTests
{
    [TestMethod]
    [DataRow(6100, 100)]
    [DataRow(1220, 500)]
    [DataRow(610, 1000)]
    [DataRow(244, 2500)]
    public void TheFirstWalkAlreadyGetsItsSpeed(int gapMs, int speedMmS)
    {
        var rig = new Rig();
        rig.Walk(gapMs);

        rig.Inbox.Only("walk").Expect("'seq':1,'t':1772438401000,'dir':1,'v':" + speedMmS.ToString() + ",");
        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Walks[0].Flags);
    }

    [TestMethod]
    [DataRow(7000)]
    [DataRow(200)]
    public void APassOutsideTheRangeIsCountedAndIsNoWalk(int gapMs)
    {
        var rig = new Rig();
        rig.Walk(gapMs);

        Assert.AreEqual(0, rig.Walks.Length);
        rig.Health().Expect("'outOfRange':1");
    }

    [TestMethod]
    public void AReturnWalkOnAnUnevenLineListsItsTimesInTheLinesOrder()
    {
        var rig = new Rig("positionsMm=0,400,1600,2700\n");
        rig.Fire(3, 0, 2, 2200, 1, 4600, 0, 5400);

        rig.Inbox.Only("walk").Expect("'dir':-1,'v':500,'at':[5400,4600,2200,0],'flags':16,");
    }

    [TestMethod]
    [DataRow(0, "[null,0,610,1220]")]
    [DataRow(1, "[0,null,1220,1830]")]
    [DataRow(2, "[0,610,null,1830]")]
    [DataRow(3, "[0,610,1220,null]")]
    public void AnyThreeSensorsMakeAWalk(int silent, string times)
    {
        var rig = new Rig();
        for (int sensor = 0; sensor < 4; sensor++)
        {
            if (sensor != silent)
            {
                rig.Board.Fire(1000 + (sensor * 610), sensor);
            }
        }

        rig.Board.RunFor(3000);
        rig.Inbox.Only("walk").Expect("'v':1000,'at':" + times + ",'flags':16");
    }

    [TestMethod]
    public void TurningBackAfterTwoSensorsIsNoWalk()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 0, 7000);

        Assert.AreEqual(0, rig.Walks.Length);
        rig.Health().Expect("'partial':1");
    }

    [TestMethod]
    public void AFalseStartDoesNotSpoilTheWalkAfterIt()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 0, 7000, 2, 8220, 3, 8830);

        rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,null,1220,1830],'flags':16");
    }

    [TestMethod]
    public void APartialPassIsCountedAlsoWhenAWalkFollowsIt()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 3, 1000, 3, 8000, 2, 8610, 1, 9220, 0, 9830);

        Assert.AreEqual(1, rig.Walks.Length);
        rig.Health().Expect("'partial':1");
    }

    [TestMethod]
    public void ATurnUnderTheFirstSensorWhileTheSecondIsDeadIsUnsteady()
    {
        var rig = new Rig();
        rig.Fire(3, 0, 1, 4000, 0, 4610, 2, 6630, 3, 7240);

        rig.Inbox.Last("walk").Expect("'at':[0,null,2020,2630],'flags':17");
    }

    [TestMethod]
    public void AStopWhereASensorIsMissingIsUnsteady()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 2, 2500, 3, 3110);

        rig.Inbox.Only("walk").Expect("'at':[0,null,2500,3110],'flags':17");
    }

    [TestMethod]
    public void AHabitOfStoppingAtOnePlaceDoesNotBendTheOtherWalks()
    {
        var rig = new Rig();
        for (int i = 0; i < 6; i++)
        {
            rig.Walk();
            rig.Fire(0, 0, 1, 3000, 2, 3610, 3, 4220);
        }

        rig.Fire(1, 0, 2, 610, 3, 1220);
        rig.Inbox.Last("walk").Expect("'v':1000,'at':[null,0,610,1220],'flags':16");
    }

    [TestMethod]
    public void AStopUnderTheLineIsPublishedAsUnsteady()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 2, 2500, 3, 3110);

        Assert.AreEqual(WalkFlags.Unsteady | WalkFlags.NotCalibrated, rig.Inbox.Only("walk").Flags);
    }

    [TestMethod]
    public void AStopLongerThanTheDeadTimeIsStillOneUnsteadyWalk()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 1, 6700, 2, 7000, 3, 7610);

        rig.Inbox.Only("walk").Expect("'at':[0,610,7000,7610],'flags':17");
    }

    [TestMethod]
    public void WalksBackToBackStayApart()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 2, 1220, 3, 7000, 2, 7500, 1, 8000, 0, 8500, 1, 14_500, 2, 15_500, 3, 16_500);

        Assert.AreEqual(3, rig.Walks.Length);
        rig.Walks[0].Expect("'dir':1,'v':1000,'at':[0,610,1220,null],'flags':16");
        rig.Walks[1].Expect("'dir':-1,'v':1220,'at':[1500,1000,500,0],'flags':16");
        rig.Walks[2].Expect("'dir':1,'v':610,'at':[null,0,1000,2000],'flags':16");
    }

    [TestMethod]
    public void RoomSensorsAndSensorsBehindTheWalkerChangeNothing()
    {
        var rig = new Rig();
        rig.Fire(0, 0, Rig.Kitchen, 300, 1, 610, 0, 1000, 2, 1220, 1, 1500, 3, 1830);

        rig.Inbox.Only("walk").Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
    }

    [TestMethod]
    public void ASensorAheadThatFiresOutOfTurnMakesTheWalkDoubtful()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 3, 300, 1, 1220, 2, 2440, 3, 3660);

        rig.Inbox.Only("walk").Expect("'at':[0,1220,2440,3660],'flags':17");
    }

    [TestMethod]
    public void SomebodyComingTheOtherWayKeepsAllFourFirings()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 1, 610, 3, 9000, 2, 9610, 1, 10_220, 0, 10_830);

        Assert.AreEqual(WalkFlags.Unsteady, rig.Walks[0].Flags & WalkFlags.Unsteady);
        rig.Inbox.Last("walk").Expect("'dir':-1,'v':1000,'at':[1830,1220,610,0],'flags':16");
    }

    [TestMethod]
    [DataRow(5)]
    [DataRow(9)]
    public void AWalkIsPublishedWithinTwoSecondsOfItsLastFiring(int copies)
    {
        var rig = new Rig();
        rig.Transmit(copies, Rig.Kitchen, 0);
        long startMs = rig.NowMs + 5000;
        rig.Transmit(copies, 0, 5000, 1, 5610, 2, 6220, 3, 6830);
        rig.Board.RunUntil(startMs + 1830 + 2000);

        rig.Inbox.Only("walk").ExpectSpeed(1000, 1);
    }
}
