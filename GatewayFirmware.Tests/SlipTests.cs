using GatewayFirmware.Journal;
using GatewayFirmware.Settings;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

/// <summary>What the gateway makes of a wrong clock, a board that is moved, absurd ids and a flash that takes nothing.</summary>
[TestClass]
internal sealed class SlipTests
{
    private const long ThreeDaysMs = 3 * Millis.Day;

    [TestMethod]
    [DataRow(-3)]
    [DataRow(3650)]
    public void UnsentRecordsFollowTheClocksCorrectionThroughAPowerCut(int daysOff)
    {
        var rig = new Rig();
        rig.GoOffline();
        rig.Walk();
        rig.Board.Clock.UtcMs += daysOff * Millis.Day;
        rig.PowerCycle();
        long wrongMs = rig.NowMs;
        rig.Walk();
        Step(rig, -daysOff * Millis.Day);
        long rightMs = rig.NowMs;
        rig.Walk();
        rig.PowerCycle();
        rig.GoOnline();

        ExpectTime(rig.Walks[0], 1000, 16);
        ExpectTime(rig.Walks[1], wrongMs, 24);
        ExpectTime(rig.Walks[2], rightMs, 16);
    }

    [TestMethod]
    public void AWrongStepAndItsCureLeaveEveryTimeTrue()
    {
        var rig = new Rig();
        rig.GoOffline();
        rig.Walk();
        Step(rig, ThreeDaysMs);
        long secondMs = rig.NowMs;
        rig.Walk();
        Step(rig, -ThreeDaysMs);
        rig.GoOnline();

        ExpectTime(rig.Walks[0], 1000, 24);
        ExpectTime(rig.Walks[1], secondMs, 24);
        ExpectTime(rig.Inbox.On("events")[0], 1000, 8);
    }

    [TestMethod]
    public void AWalkSentBeforeAStepKeepsItsTimeAndIsFlaggedWhenResent()
    {
        var rig = new Rig();
        rig.Walk();
        Step(rig, ThreeDaysMs);
        rig.Command("'cmd':'resend','stream':'walk','epoch':'" + EpochOf(rig.Walks[0]) + "','from':1,'to':1");

        ExpectTime(rig.Walks[1], 1000, 24);
    }

    [TestMethod]
    public void AnotherHomesSettingsBeginANewEpochAndTheUnsentWalksGoOutAsReplies()
    {
        var rig = new Rig();
        rig.Walk();
        string epoch = EpochOf(rig.Walks[0]);
        rig.GoOffline();
        rig.Board.RunFor(16 * Millis.Minute);
        rig.Walk(1220);
        rig.Inbox.Clear();
        rig.Board.Flash.Install(SettingsStore.InstalledFile, Ascii.BytesOf("gait-settings=1\nhome=h002\n" + Rig.Sensors + Rig.EvenLine + "end\n"));
        rig.PowerCycle();
        rig.PowerCycle();
        rig.Walk();
        rig.GoOnline();

        Assert.AreEqual("gait/v1/h002/walk", rig.Inbox.Only("walk").Topic);
        Assert.AreEqual(1, rig.Walks[0].Seq);
        Assert.AreNotEqual(epoch, EpochOf(rig.Walks[0]));
        Assert.AreNotEqual(epoch, EpochOf(rig.Inbox.Only("events")));
        rig.Inbox.Only("reply").Expect("'walk':{'epoch':'" + epoch + "','seq':2,");
        rig.Inbox.Last("health").Expect("'former':{'next':3,'backlog':0,'lost':0,'epoch':'" + epoch + "','from':2}");
        foreach (string name in rig.Board.Flash.List())
        {
            Assert.IsTrue(name.IndexOf(epoch) < 0, name);
        }
    }

    [TestMethod]
    [DataRow(1000)]
    [DataRow(2)]
    public void IdsFromTheFutureBarNoPresentOneAndNoneRunsTwice(int factor)
    {
        var rig = new Rig();
        Send(rig, Rig.StartUtcMs).Expect("'ok':true");
        for (int i = 0; i < 12; i++)
        {
            Send(rig, (Rig.StartUtcMs * factor) + i).Expect("'ok':true");
        }

        Send(rig, Rig.StartUtcMs).Expect("'repeat':true");
        Send(rig, Rig.StartUtcMs + 1).Expect("'ok':true");
        rig.PowerCycle();
        Send(rig, Rig.StartUtcMs + 1).Expect("'repeat':true");
        Send(rig, Rig.StartUtcMs * factor).Expect("'repeat':true");
        Send(rig, Rig.StartUtcMs + 2).Expect("'ok':true");
    }

    [TestMethod]
    public void ADamagedRecordIsSaidToBeGone()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Walk();
        rig.Walk();
        rig.File("gg-w1-").Data[WalkLayout.RecordBytes + 9] ^= 1;
        string resend = "'cmd':'resend','stream':'walk','epoch':'" + EpochOf(rig.Walks[0]) + "','from':2,";

        rig.Command(resend + "'to':2").Expect("'gone':true");
        rig.Command(resend + "'to':3").Expect("'from':3,'to':3}");
        Assert.AreEqual(4, rig.Walks.Length);
    }

    [TestMethod]
    public void WalksThatWaitAreReportedAndCountedAsLostAcrossAStop()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Inbox.Last("health").Expect("'walks':{'next':2,'backlog':0,");
        rig.Board.Flash.WritesFail = true;
        rig.Walk();
        rig.Walk();
        rig.Inbox.Last("health").Expect("'waiting':2,'unstored':0");
        rig.Inbox.Last("health").Expect("{'name':'flash-failing'}");

        // As on a full disk, the state can still take the place of its older copy.
        rig.Board.Flash.WritesFail = false;
        rig.Board.Flash.Writing = () =>
        {
            if (rig.Board.Gateway.UnstoredWalks == 0)
            {
                throw new System.InvalidOperationException("The disk is full.");
            }
        };
        rig.Board.Gateway.Stop();
        Assert.AreEqual(2, rig.Board.Gateway.UnstoredWalks);
        rig.Board.Flash.Writing = null;
        rig.PowerCycle();

        rig.Inbox.Last("health").Expect("'waiting':0,'unstored':2");
        rig.Inbox.Last("health").Expect("{'name':'records-lost'}");
    }

    private static string EpochOf(Payload record) => record.Text.Substring(10, 8);

    private static void ExpectTime(Payload record, long atMs, int flags)
    {
        Assert.AreEqual(Rig.StartUtcMs + atMs, record.Number("t"));
        Assert.AreEqual(flags, record.Flags);
    }

    private static void Step(Rig rig, long byMs)
    {
        rig.Board.Clock.UtcMs += byMs;
        rig.Board.RunFor(2 * Millis.Minute);
    }

    private static Payload Send(Rig rig, long id)
    {
        rig.Deliver("command", Ascii.Json("{'id':" + id.ToString() + ",'cmd':'health'}"));
        return rig.Inbox.Last("reply");
    }
}
