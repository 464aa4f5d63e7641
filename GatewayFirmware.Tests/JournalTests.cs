using GatewayFirmware.Emulation;
using GatewayFirmware.Journal;
using GatewayFirmware.Storage;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class JournalTests
{
    private const string WalkFiles = "gg-w1-";

    [TestMethod]
    public void TheChecksumIsTheStandardOne() =>
        Assert.AreEqual("cbf43926", Bytes.Hex(Crc32.Extend(0, Ascii.BytesOf("123456789"), 0, 9)));

    [TestMethod]
    public void AWalkIsInFlashAsSoonAsItIsMeasured()
    {
        Rig rig = OfflineWith(0);
        rig.Transmit(5, 0, 0, 1, 610, 2, 1220, 3, 1830);
        rig.Board.RunFor(1500);
        rig.PowerCycle();
        rig.GoOnline();

        rig.Inbox.Only("walk").Expect("'seq':1,'t':1772438401000,'dir':1,'v':1000,");
    }

    [TestMethod]
    public void EpochAndSeqGoOnAcrossReboots()
    {
        var rig = new Rig();
        rig.Walk();
        rig.PowerCycle();
        rig.Walk();

        Assert.AreEqual(rig.Walks[0].Text.Substring(0, 20), rig.Inbox.Last("walk").Text.Substring(0, 20));
        Assert.AreEqual(2, rig.Inbox.Last("walk").Seq);
    }

    [TestMethod]
    public void EpochAndSeqOutliveTheLossOfTheState()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Board.Flash.Delete("gg-s1-a");
        rig.Board.Flash.Delete("gg-s1-b");
        rig.PowerCycle();
        rig.Walk();

        Assert.AreEqual(rig.Walks[0].Text, rig.Walks[1].Text);
        Assert.AreEqual(2, rig.Walks[2].Seq);
    }

    [TestMethod]
    public void ABlankFlashGetsANewEpoch()
    {
        var rig = new Rig();
        rig.Walk();
        foreach (string name in rig.Board.Flash.List())
        {
            if (name.StartsWith("gg-"))
            {
                rig.Board.Flash.Delete(name);
            }
        }

        rig.PowerCycle();
        rig.Walk();

        Assert.AreNotEqual(rig.Walks[0].Text.Substring(0, 20), rig.Walks[1].Text.Substring(0, 20));
        Assert.AreEqual(1, rig.Walks[1].Seq);
    }

    [TestMethod]
    public void ADamagedByteAnywhereCostsItsRecordAloneAndItsSeqIsNotReused()
    {
        for (int at = 0; at < 3 * WalkLayout.RecordBytes; at += 4)
        {
            Rig rig = OfflineWith(3);
            rig.File(WalkFiles).Data[at] ^= 0x10;
            rig.PowerCycle();
            rig.Walk();
            rig.GoOnline();

            int damaged = (at / WalkLayout.RecordBytes) + 1;
            Assert.AreEqual(3, rig.Walks.Length);
            Assert.AreEqual(1 + 2 + 3 + 4 - damaged, rig.Walks[0].Seq + rig.Walks[1].Seq + rig.Walks[2].Seq);
            rig.Health().Expect("'walks':{'next':5,'backlog':0,'lost':1,");
        }
    }

    [TestMethod]
    public void ATornWriteLeavesNoGap()
    {
        Rig rig = OfflineWith(2);
        rig.Board.RunFor(Millis.Minute);
        rig.Board.Flash.CutAtWrite = rig.Board.Flash.Writes + 1;
        rig.Board.Flash.CutKeepsBytes = 20;
        rig.Walk(700);
        rig.PowerCycle();
        rig.Walk(1220);
        rig.GoOnline();

        Assert.AreEqual(3, rig.Walks.Length);
        Assert.AreEqual(3, rig.Walks[2].Seq);
        rig.Walks[2].ExpectSpeed(500, 0);
    }

    [TestMethod]
    public void WhenSpaceRunsOutFiringsGoBeforeWalksAndTheLossIsPublished()
    {
        var rig = new Rig(quotaBlocks: 10);
        rig.GoOffline();
        rig.Walk();
        for (int i = 0; i < 2400; i++)
        {
            rig.Board.Fire(rig.NowMs + 1000, Rig.Kitchen);
        }

        rig.Walk();
        rig.GoOnline();

        Payload health = rig.Health();
        Assert.AreEqual(2, rig.Walks.Length);
        Assert.IsTrue(rig.Inbox.On("events")[0].Seq > 1);
        Assert.AreEqual(rig.Inbox.On("events")[0].Seq - 1, (int)health.Number("lost", within: "\"events\""));
        health.Expect("{'name':'records-lost'}");
    }

    [TestMethod]
    public void AFlashThatFailsForAWhileLosesNothing()
    {
        var rig = new Rig();
        rig.Board.Flash.WritesFail = true;
        rig.Walk();
        rig.Walk();
        Assert.AreEqual(0, rig.Walks.Length);
        rig.Inbox.Last("health").Expect("{'name':'flash-failing'}");

        rig.Board.Flash.WritesFail = false;
        rig.Board.RunFor(Millis.Minute);
        Assert.AreEqual(2, rig.Inbox.Last("walk").Seq);
    }

    [TestMethod]
    public void WalksThatAFailingFlashCannotTakeAreCounted()
    {
        var rig = new Rig();
        rig.Board.Flash.WritesFail = true;
        for (int i = 0; i < 10; i++)
        {
            rig.Walk();
        }

        rig.Board.RunFor(11 * Millis.Minute);
        rig.Inbox.Last("health").Expect("'walks':{'next':1,'backlog':0,'lost':2,");
    }

    [TestMethod]
    public void AReadThatFailsIsTriedAgain()
    {
        var rig = new Rig();
        rig.Board.Flash.ReadsFail = true;
        rig.Walk();
        rig.Board.Flash.ReadsFail = false;
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(1, rig.Inbox.Only("walk").Seq);
    }

    [TestMethod]
    public void ABacklogOutlastsAFlashThatCannotBeReadForAnHour()
    {
        Rig rig = OfflineWith(3);
        rig.Board.Flash.ReadsFail = true;
        rig.GoOnline();
        rig.Board.RunFor(Millis.Hour);
        rig.Board.Flash.ReadsFail = false;
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(3, rig.Walks.Length);
        rig.Health().Expect("'walks':{'next':4,'backlog':0,'lost':0,");
    }

    [TestMethod]
    public void OneUnreadableSegmentIsCountedAndDoesNotBlockLaterWalks()
    {
        Rig rig = OfflineWith(2);
        rig.Board.Flash.UnreadableFile = rig.File(WalkFiles).Name;
        rig.GoOnline();
        rig.Board.RunFor(Millis.Minute);
        rig.Walk();

        Assert.AreEqual(3, rig.Inbox.Only("walk").Seq);
        rig.Health().Expect("'walks':{'next':4,'backlog':0,'lost':2,");
    }

    [TestMethod]
    public void FiringsThatAFailingFlashCouldNotDeleteAreStillSent()
    {
        var rig = new Rig(quotaBlocks: 10);
        rig.GoOffline();
        for (int i = 0; i < 1600; i++)
        {
            rig.Board.Fire(rig.NowMs + 1000, Rig.Kitchen);
        }

        rig.Board.RunFor(Millis.Minute);
        rig.Board.Flash.WritesFail = true;
        rig.Walk();
        rig.Board.Flash.WritesFail = false;
        rig.GoOnline();

        Assert.AreEqual(1, rig.Inbox.On("events")[0].Seq);
        Assert.AreEqual(0, (int)rig.Health().Number("lost", within: "\"events\""));
    }

    [TestMethod]
    public void ASlotFileKeepsItsOldValueThroughATornSave()
    {
        var flash = new EmulatedFlash(4 * EmulatedFlash.BlockBytes) { CutAtWrite = 4, CutKeepsBytes = 6 };
        var guarded = new GuardedFlash(flash, new StallMonitor(new ManualClock()));
        var file = new AlternatingFile(guarded, "slot-", 16);
        Assert.IsTrue(file.Save(Ascii.BytesOf("old"), 3));
        Assert.IsFalse(file.Save(Ascii.BytesOf("new"), 3));
        flash.PowerIsOff = false;

        Assert.AreEqual("old", Ascii.TextOf(new AlternatingFile(guarded, "slot-", 16).Load()!, 3));
    }

    private static Rig OfflineWith(int walks)
    {
        var rig = new Rig();
        rig.GoOffline();
        for (int i = 0; i < walks; i++)
        {
            rig.Walk();
        }

        return rig;
    }
}
