using GatewayFirmware.Emulation;
using GatewayFirmware.Gait;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class SilentLossTests
{
    private const string NoAlerts = "'alerts':[]";
    private const int Uncertain = WalkFlags.TimingUncertain;

    [TestMethod]
    public void ASensorsPulsesAreOneFiringDatedByTheFirst()
    {
        var rig = new Rig();
        rig.Fire(0, 0, 0, 300, 1, 1000, 0, 1400, 1, 1900, 2, 2000, 0, 2900, 3, 3000, 2, 3200, 3, 3400, 3, 4800);

        rig.Inbox.Only("walk").Expect("'v':610,'at':[0,1000,2000,3000],'flags':16");
        rig.Health().Expect("'partial':0");
    }

    [TestMethod]
    public void FramesFromStrangersAloneAreRaisedAndCleared()
    {
        var rig = new Rig();
        for (int hour = 0; hour < 13; hour++)
        {
            rig.Burst("E0 1F 40 BF");
            rig.Board.RunFor(Millis.Hour);
        }

        rig.Inbox.Last("health").Expect("'alerts':[{'name':'sensors-unheard'}]");
        rig.Burst("74 8B 20 DF");
        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void ASensorThatFiresWithoutPauseIsNamedAndTheOtherThreeMeasure()
    {
        var rig = new Rig();
        for (int i = 0; i < 70; i++)
        {
            rig.Board.Fire(rig.NowMs + 9000, 3);
        }

        rig.Fire(0, 5000, 1, 5610, 2, 6220, 3, 6830);
        rig.Fire(0, 0, 1, 610, 2, 1220);

        rig.Walks[0].Expect("'v':1000,'at':[0,610,1220,null],'flags':16");
        Assert.AreEqual(WalkFlags.NotCalibrated, rig.Walks[1].Flags);
        rig.Health().Expect("'alerts':[{'name':'sensor-chattering','sensor':'line4'}]");
        rig.Board.RunFor(Millis.Hour);
        rig.Health().Expect(NoAlerts);
    }

    [TestMethod]
    public void PassesLostToLongBurstsAreRaisedWithTheirLength()
    {
        var rig = new Rig();
        rig.Transmit(9, Rig.Kitchen, 0);
        for (int i = 0; i < 6; i++)
        {
            rig.Board.RunFor(Millis.Minute);
            rig.TransmitWalk(9, 800);
            rig.TransmitWalk(9, 400);
        }

        rig.Health().Expect("'copies':9}");
        rig.Health().Expect("'alerts':[{'name':'bursts-collide'}]");
    }

    [TestMethod]
    public void OffBurstsOfAnotherLengthDoNotShiftAWalk()
    {
        var rig = new Rig();
        for (int i = 0; i < 28; i++)
        {
            rig.Board.Receive(2000 + (i / 7 * 5000) + (i % 7 * Rig.PeriodMs), Ascii.FromHex("74 8B 20 DF"));
        }

        rig.Board.RunFor(Millis.Minute);
        rig.TransmitWalk(5, 610);
        rig.TransmitWalk(5, 440);

        rig.Walks[0].Expect("'v':1000,'at':[0,610,1220,1830],'flags':16");
        rig.Walks[1].Expect("'v':1386,'at':[0,440,880,1320],'flags':18");
    }

    [TestMethod]
    public void AStrangersBurstAndAnUnheardSensorTogetherMakeARepairUncertain()
    {
        var rig = new Rig();
        rig.TransmitWalk(5, 610);
        rig.Transmit(5, Rig.Kitchen, 0, 0, 250, 2, 1360, 3, 1915);
        rig.Board.RunFor(30_000);

        Assert.AreEqual(Uncertain, rig.Walks[1].Flags & Uncertain);
    }

    [TestMethod]
    public void APassMadeOnlyOfDuskCodesIsUncertain()
    {
        var inbox = new Inbox();
        const string Sensors = "sensor=B9,a\nsensor=B10,b\nsensor=B11,c\nsensor=B12,d\nline=0,1,2,3\n";
        var board = new EmulatedBoard(Ascii.BytesOf(Rig.Head + Sensors + Rig.EvenLine + "end\n"), inbox, 1);
        board.Clock.UtcMs = Rig.StartUtcMs;
        board.Start();
        string[] frames = { "74 8B 00 FF", "74 8B 10 EF", "74 8B 08 F7", "74 8B 18 E7" };
        for (int first = 0; first < 2; first++)
        {
            for (int i = 5 * first; i < 20; i++)
            {
                board.Receive(5000 + (first * 60_000) + (i / 5 * 700) + (i % 5 * Rig.PeriodMs), Ascii.FromHex(frames[i / 5]));
            }
        }

        board.RunFor(30_000);
        Assert.AreEqual(0, inbox.On("walk")[0].Flags & Uncertain);
        Assert.AreEqual(Uncertain, inbox.On("walk")[1].Flags & Uncertain);
    }

    [TestMethod]
    public void HealthGivesEachDirectionsMeanSpeed()
    {
        var rig = new Rig();
        rig.Walk(610);
        rig.Walk(500);
        rig.Fire(3, 0, 2, 1000, 1, 2000, 0, 3000);
        rig.Fire(3, 0, 2, 3000, 1, 4000, 0, 5000);

        rig.Health().Expect("'forward':{'n':2,'meanMmS':1110,'sdMmS':275},'return':{'n':1,'meanMmS':610,'sdMmS':0}");
    }
}
