using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class FiringTests
{
    [TestMethod]
    [DataRow(1)]
    [DataRow(5)]
    [DataRow(9)]
    public void ABurstIsOneFiring(int copies)
    {
        var rig = new Rig();
        rig.Transmit(copies, Rig.Kitchen, 0);
        rig.Board.RunFor(Millis.Minute);

        rig.Inbox.Only("events").Expect("'seq':1,'t':1772438401000,'flags':0,'events':[[0,'kitchen',1]]}");
    }

    [TestMethod]
    public void InterleavedRepeatsAreMergedPerAddress()
    {
        var rig = new Rig();
        for (int i = 0; i < 10; i++)
        {
            rig.Board.Receive(rig.NowMs + 55, Rig.FrameOf(i % 2 == 0 ? 0 : Rig.Kitchen));
        }

        rig.Board.RunFor(Millis.Minute);
        rig.Inbox.Only("events").Expect("[[0,'line1',1],[55,'kitchen',1]]");
    }

    [TestMethod]
    public void OffDuskAndStrangersAreNotMotion()
    {
        var rig = new Rig();
        rig.Burst("74 8B 20 DF");
        rig.Burst("74 8B 10 EF");
        rig.Burst("E0 1F 40 BF");
        rig.Burst("74 8B 98 67");
        rig.Burst("74 8B 00 FB");
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(0, rig.Inbox.On("events").Length);
        rig.Health().Expect("'radio':{'frames':20,'rejected':5,'unknown':2,");
    }

    [TestMethod]
    public void AContactFiresOnChangeAndNotOnItsHourlyRepeat()
    {
        var rig = new Rig();
        rig.Burst("D9 D6 84 7B");
        rig.Burst("D9 D6 04 FB");
        rig.Burst("D9 D6 84 7B");
        rig.Board.RunFor(70 * Millis.Minute);
        rig.Burst("D9 D6 84 7B");
        rig.Board.RunFor(Millis.Minute);

        rig.Inbox.Only("events").Expect("[[0,'door',1],[5550,'door',0]]");
    }

    [TestMethod]
    public void AStuckTransmitterFiresOnce()
    {
        var rig = new Rig();
        rig.Transmit(700, Rig.Kitchen, 0);
        rig.Board.RunFor(Millis.Minute);

        rig.Inbox.Only("events").Expect("[[0,'kitchen',1]]");
        rig.Health().Expect("{'name':'band-jammed'}");
    }

    [TestMethod]
    public void AFullBatchIsFollowedByAnother()
    {
        var rig = new Rig();
        for (int i = 0; i < 41; i++)
        {
            rig.Board.Fire(rig.NowMs + 500, Rig.Kitchen);
        }

        rig.Board.RunFor(Millis.Minute);
        rig.Inbox.On("events")[0].Expect(",[19500,'kitchen',1]]");
        rig.Inbox.On("events")[1].Expect("'events':[[0,'kitchen',1]]");
    }

    [TestMethod]
    public void FiringsReachFlashWithinAMinuteEvenIfTheLineNeverRests()
    {
        var rig = new Rig();
        rig.GoOffline();
        for (int i = 0; i < 12; i++)
        {
            rig.Board.Fire(1000 + (i * 5000), 0);
        }

        rig.Board.RunUntil(1000 + Millis.Minute);
        rig.PowerCycle();
        rig.GoOnline();

        rig.Inbox.Only("events").Expect(",[55000,'line1',1]]");
    }
}
