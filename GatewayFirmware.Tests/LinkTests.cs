using GatewayFirmware.Gait;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class LinkTests
{
    [TestMethod]
    public void AConnectionBeginsWithARetainedStatusAndHasAWill()
    {
        var rig = new Rig();

        Assert.AreEqual("gait/v1/h001/status", rig.Inbox.At(0).Topic);
        rig.Inbox.At(0).Expect("{'state':'online','version':'" + FirmwareVersion.Text + "'}");
        Assert.IsTrue(rig.Inbox.At(0).Retain);
        Assert.AreEqual("gait/v1/h001/status", rig.Link.LastRequest!.WillTopic);
        Assert.AreEqual("h001", rig.Link.LastRequest.User);
    }

    [TestMethod]
    [DataRow("power", 0)]
    [DataRow("unknown", 0)]
    [DataRow("software", 1)]
    public void WhatMayHaveBeenAPowerCutDelaysTheFirstAttempt(string resetCause, int attemptsAtOnce)
    {
        var rig = new Rig();
        int before = rig.Link.Attempts;

        rig.Board.Start(resetCause);
        rig.Board.RunFor(500);
        Assert.AreEqual(attemptsAtOnce, rig.Link.Attempts - before);
        rig.Board.RunFor(Millis.Minute);
        Assert.IsTrue(rig.Board.Gateway.Online);
    }

    [TestMethod]
    public void AttemptsBackOffAndNeverStop()
    {
        var rig = new Rig();
        rig.Link.Break(LinkFault.Refused);
        rig.Board.RunFor(Millis.Hour);
        int inFirstHour = rig.Link.Attempts;
        rig.Board.RunFor(10 * Millis.Hour);
        int perHour = (rig.Link.Attempts - inFirstHour) / 10;

        Assert.IsTrue(perHour >= 12 && perHour <= 40, perHour.ToString());
        rig.GoOnline();
        rig.Inbox.Last("health").Expect("'link':{'connects':2,'lastFault':'refused'}");
    }

    [TestMethod]
    public void ALostAcknowledgementBringsARepeatAndNoLoss()
    {
        var rig = new Rig();
        rig.Link.LosesAcknowledgements = true;
        FireWalk(rig);
        rig.Link.LosesAcknowledgements = false;
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(2, rig.Walks.Length);
        Assert.AreEqual(rig.Walks[0].Text, rig.Walks[1].Text);
        Assert.AreEqual(1, rig.Link.Attempts);
    }

    [TestMethod]
    public void ALateAcknowledgementCountsForItsOwnMessageOnly()
    {
        var rig = new Rig();
        rig.Link.LosesAcknowledgements = true;
        FireWalk(rig);
        int firstId = rig.Link.LastId;
        rig.Board.RunFor(6000);
        rig.Link.Acknowledge(firstId);
        rig.Board.Step();

        rig.Link.LosesMessages = true;
        FireWalk(rig);
        rig.Link.Acknowledge(firstId + 1);
        rig.Board.Step();
        rig.Link.LosesMessages = false;
        rig.Link.LosesAcknowledgements = false;
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(3, rig.Walks.Length);
        Assert.AreEqual(2, rig.Walks[2].Seq);
    }

    [TestMethod]
    public void AHalfOpenSocketIsClosedAndItsWalkSentAgain()
    {
        var rig = new Rig();
        rig.Link.LosesMessages = true;
        FireWalk(rig);
        rig.Board.RunFor(30_500);
        rig.Link.LosesMessages = false;
        rig.GoOnline();

        Assert.AreEqual(1, rig.Inbox.Only("walk").Seq);
        rig.Inbox.Last("health").Expect("'lastFault':'no-acknowledgement'");
    }

    [TestMethod]
    public void AnAttemptThatHangsIsGivenUp()
    {
        var rig = new Rig();
        rig.Link.HangsConnecting = true;
        rig.GoOffline();
        rig.Board.RunFor(75_000);
        rig.Link.HangsConnecting = false;
        rig.GoOnline();

        rig.Inbox.Last("health").Expect("'lastFault':'timeout'");
    }

    [TestMethod]
    public void AnExpiredCertificateIsNamed()
    {
        var rig = new Rig();
        rig.Link.Break(LinkFault.CertificateExpired);
        rig.Board.RunFor(Millis.Hour);
        rig.GoOnline();

        rig.Inbox.Last("health").Expect("'lastFault':'certificate-expired'");
    }

    [TestMethod]
    public void ABacklogDrainsInOrderWhileANewWalkIsMeasured()
    {
        var rig = new Rig();
        rig.GoOffline();
        for (int i = 0; i < 10; i++)
        {
            rig.Walk();
        }

        // A slow broker: one acknowledgement a second.
        rig.Link.LosesAcknowledgements = true;
        rig.Link.RefuseWith = LinkFault.None;
        rig.PowerCycle();
        for (int second = 0; second < 30; second++)
        {
            rig.Link.Acknowledge(rig.Link.LastId);
            rig.Board.Fire(rig.NowMs + 1000, second >= 3 && second <= 6 ? second - 3 : Rig.Kitchen);
        }

        Assert.AreEqual(11, rig.Walks.Length);
        for (int i = 0; i < 11; i++)
        {
            Assert.AreEqual(i + 1, rig.Walks[i].Seq);
        }

        rig.Walks[10].ExpectSpeed(610, 0);
    }

    [TestMethod]
    public void NoAttemptOrWriteBeginsWhileAWalkIsUnderWay()
    {
        var rig = new Rig();
        rig.Board.Fire(1000, Rig.Kitchen);
        rig.Board.Fire(46_000, 0);
        rig.GoOffline();
        long writes = rig.Board.Flash.Writes;
        rig.Board.Fire(51_000, 1);
        rig.Board.Fire(56_000, 2);
        rig.Board.RunUntil(59_000);

        Assert.AreEqual(1, rig.Link.Attempts);
        Assert.AreEqual(writes, rig.Board.Flash.Writes);
    }

    [TestMethod]
    public void AWalkThatBeginsDuringAHandshakeIsFlagged()
    {
        var rig = new Rig();
        rig.Link.HangsConnecting = true;
        rig.GoOffline();
        rig.Board.RunFor(11_000);

        // The board freezes for two seconds, and only then stamps the first copy.
        rig.Board.Clock.MonotonicUs += 2_000_000;
        rig.Link.RefuseWith = LinkFault.None;
        rig.Link.FinishConnecting();
        rig.TransmitWalk(5, 610);

        Assert.AreEqual(WalkFlags.TimingUncertain | WalkFlags.NotCalibrated, rig.Inbox.Only("walk").Flags);
    }

    [TestMethod]
    public void AWalkThatBeginsDuringASlowFlashWriteIsFlagged()
    {
        var rig = new Rig();
        rig.Board.Fire(1000, Rig.Kitchen);
        rig.Board.Flash.Writing = () => rig.Board.Clock.MonotonicUs += 300_000;
        rig.Board.RunUntil(51_000);
        rig.Board.Flash.Writing = null;
        rig.TransmitWalk(5, 610);

        Assert.AreEqual(WalkFlags.TimingUncertain | WalkFlags.NotCalibrated, rig.Inbox.Only("walk").Flags);
    }

    [TestMethod]
    [DataRow(20, 0)]
    [DataRow(45, WalkFlags.TimingUncertain)]
    public void AWiredWalkThatBeginsInALongFlashWriteIsFlagged(int writeMs, int flag)
    {
        var wired = new WiredRig();
        wired.Board.Flash.Writing = () => wired.Board.Clock.MonotonicUs += writeMs * 1000;
        wired.Pulse(WiredRig.Kitchen, 500);
        long writes = wired.Board.Flash.Writes;
        while (wired.Board.Flash.Writes == writes)
        {
            wired.Board.RunFor(10);
        }

        wired.Board.Flash.Writing = null;
        wired.Walk();

        Assert.AreEqual(flag | WalkFlags.NotCalibrated, wired.Rig.Inbox.Only("walk").Flags);
    }

    private static void FireWalk(Rig rig)
    {
        for (int sensor = 0; sensor < 4; sensor++)
        {
            rig.Board.Fire(rig.NowMs + 610, sensor);
        }
    }
}
