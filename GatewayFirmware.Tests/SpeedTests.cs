using GatewayFirmware.Gait;
using GatewayFirmware.Settings;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class SpeedTests
{
    private const string Model = "rhoMilli=750\nforward=640,550,640,1000\nreturn=600,590,650,1010\n";

    // The expected speeds are those of an SVD in doubles.
    [TestMethod]
    [DataRow(640, 550, 640, 1000)]
    [DataRow(700, 500, 660, 976)]
    [DataRow(250, 300, 210, 2417)]
    [DataRow(6000, 5100, 6900, 101)]
    public void TheEstimateIsTheTotalLeastSquaresOne(int first, int second, int third, int speedMmS) =>
        Assert.AreEqual(speedMmS, SpeedEstimator.SpeedMmS(new[] { 640, 550, 640 }, new[] { first, second, third }, 3, 750, 1_000_000));

    [TestMethod]
    public void TheLongestGapsDoNotOverflow()
    {
        int[] gapsMs = { SpeedEstimator.MaxGapMs, SpeedEstimator.MaxGapMs, SpeedEstimator.MaxGapMs };

        Assert.AreEqual(5000, SpeedEstimator.SpeedMmS(gapsMs, gapsMs, 3, 10_000, 5_000_000));
        Assert.AreEqual(int.MaxValue, SpeedEstimator.SpeedMmS(gapsMs, new int[3], 3, 750, 1_000_000));
    }

    [TestMethod]
    public void ACalibratedModelIsUsedAsGivenAndNeverAdapts()
    {
        var rig = new Rig(Rig.EvenLine + Model);
        for (int i = 0; i < 20; i++)
        {
            rig.Fire(0, 0, 1, 1280, 2, 2380, 3, 3660);
        }

        rig.Fire(3, 0, 2, 600, 1, 1190, 0, 1840);

        rig.Walks[19].Expect("'v':500,'at':[0,1280,2380,3660],'flags':0");
        rig.Walks[20].Expect("'v':1010,");
    }

    [TestMethod]
    public void SpacingIsLearnedPerDirectionAndSurvivesAPowerCut()
    {
        Rig rig = TaughtOnAnUnevenLine();
        rig.PowerCycle();
        rig.Fire(1, 0, 2, 610, 3, 1070);
        rig.Fire(2, 0, 1, 610, 0, 1220);

        rig.Walks[rig.Walks.Length - 2].ExpectSpeed(1000, 15);
        rig.Inbox.Last("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void LearnedSpacingIsForgottenWhenTheLineChanges()
    {
        Rig rig = TaughtOnAnUnevenLine();
        rig.Board.Flash.Install(SettingsStore.InstalledFile, Ascii.BytesOf(Rig.Head + Rig.Sensors + "positionsMm=0,600,1200,1800\nend\n"));
        rig.PowerCycle();
        rig.Fire(1, 0, 2, 600, 3, 1200);

        rig.Inbox.Last("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void AResidentWhoSlowsReadsSlower()
    {
        var rig = new Rig();
        for (int gapMs = 610; gapMs <= 762; gapMs += 2)
        {
            rig.Inbox.Clear();
            rig.Walk(gapMs);
            rig.Inbox.Last("walk").ExpectSpeed(610_000 / gapMs, 2);
        }
    }

    [TestMethod]
    public void StopsHardlyBendTheSpacing()
    {
        var rig = new Rig();
        for (int i = 0; i < 30; i++)
        {
            rig.Walk();
        }

        rig.Fire(0, 0, 1, 8000, 2, 8610, 3, 9220);
        rig.Fire(1, 0, 2, 610, 3, 1220);

        rig.Inbox.Last("walk").ExpectSpeed(1000, 6);
    }

    [TestMethod]
    public void AMiddleSensorFarOffItsTapeIsReportedAndStopsLookingUnsteady()
    {
        var rig = new Rig();
        for (int i = 0; i < 22; i++)
        {
            rig.Fire(0, 0, 1, 280, 2, 1220, 3, 1830);
        }

        Assert.AreEqual(WalkFlags.Unsteady | WalkFlags.NotCalibrated, rig.Walks[0].Flags);
        rig.Walks[21].Expect("'v':1000,'at':[0,280,1220,1830],'flags':16");
        rig.Health().Expect("{'name':'spacing-mismatch'}");
    }

    private static Rig TaughtOnAnUnevenLine()
    {
        var rig = new Rig();
        for (int i = 0; i < 40; i++)
        {
            rig.Inbox.Clear();
            rig.Fire(0, 0, 1, 760, 2, 1370, 3, 1830);
        }

        return rig;
    }
}
