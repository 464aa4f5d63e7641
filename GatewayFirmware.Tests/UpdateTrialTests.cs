using System;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;
using GatewayFirmware.Updates;

namespace GatewayFirmware.Tests;

/// <summary>When a new image is kept, and when it is rolled back.</summary>
[TestClass]
public class UpdateTrialTests
{
    [TestMethod]
    public void AnImageIsKeptWithNobodysHelpOnceItHasHeardItsOwnSensor()
    {
        var board = new LoaderRig();
        var image = new TestImage("0.3.1", 1);
        board.Send(image);
        board.Rig.Burst("60 9F 00 FF");
        board.Rig.Board.RunFor(Millis.Hour);
        board.Rig.Inbox.Last("health").Expect("'unknown':1");
        board.Rig.Inbox.Last("health").Expect("'version':'0.3.1','phase':'trial'");

        board.HearKitchen();

        board.Rig.Inbox.Last("health").Expect("'version':'0.3.1','phase':'settled'");
        for (int cut = 0; cut < 5; cut++)
        {
            board.Rig.PowerCycle();
        }

        Assert.IsTrue(board.Runs(image));
    }

    [TestMethod]
    public void AHomeWithBothKindsOfSensorMustBeHeardBothWays()
    {
        var wired = new WiredRig(WiredRig.Line + "sensor=C9,kitchen\n");
        var board = new LoaderRig(wired.Rig);
        board.Send(new TestImage("0.3.1", 1));

        board.HearKitchen();
        wired.Board.RunFor(Millis.Minute);
        Assert.IsTrue(board.Loader.Updater.IsOnTrial);
        wired.Walk();

        board.State().Expect("'version':'0.3.1','phase':'settled'");
    }

    [TestMethod]
    public void OneThatGetsNoOrderIsRolledBack()
    {
        var board = new LoaderRig();
        board.Rig.Link.DropsOwnOrders = true;
        board.Send(new TestImage("0.3.1", 1));
        board.HearKitchen();

        board.Rig.Board.RunFor((12 * Millis.Hour) + (2 * Millis.Minute));

        board.ExpectRollback("0.3.1", "no-order", board.Flashed);
    }

    [TestMethod]
    public void TheOperatorsOrderServesWhereTheBrokerForbidsTheGatewaysOwn()
    {
        var board = new LoaderRig();
        board.Rig.Link.ForbiddenTopics = "gait/v1/h001/config";
        board.Send(new TestImage("0.3.1", 1));
        board.HearKitchen();
        board.Rig.Board.RunFor(50 * Millis.Minute);

        board.State().Expect("'phase':'trial'");

        board.Rig.Inbox.Last("health").Expect("'version':'0.3.1','phase':'settled'");
    }

    [TestMethod]
    public void OneThatDoesNotLoadGivesWayToTheLastGoodOne()
    {
        var board = new LoaderRig();
        TestImage good = board.Keep("0.3.1", 1);
        var faulty = new TestImage("0.3.2", 2);
        faulty.Code[200] = EmulatedLoader.Unloadable;

        board.Send(faulty);

        board.ExpectRollback("0.3.2", "not-loaded", good);
        board.Keep("0.3.3", 3);
        board.Rig.Health().Expect("'rolledBack':null}");
        board.Rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    public void OneThatThrowsIsRolledBack()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));
        board.Rig.Board.ToleratesFaults = true;
        board.Rig.Board.Machine.Showing = () => throw new InvalidOperationException("A bug.");

        board.Rig.GoOffline();
        board.Rig.Board.Machine.Showing = null;
        board.Rig.GoOnline();

        board.ExpectRollback("0.3.1", "threw", board.Flashed);
    }

    [TestMethod]
    public void OneThatHangsIsRolledBackByTheLoadersThread()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));

        board.Loader.Updater.Watch(ImageJudge.HungOnTrialS);
        Assert.IsFalse(board.Rig.Board.Machine.IsRebooting);
        board.Loader.Updater.Watch(1);
        Assert.IsTrue(board.Rig.Board.Machine.IsRebooting);

        board.Rig.PowerCycle();
        board.ExpectRollback("0.3.1", "hung", board.Flashed);
    }

    [TestMethod]
    public void OneThatNeverConnectsWhileTheOldOneDoesIsRolledBackAndItsWalksArrive()
    {
        var board = new LoaderRig();
        var image = new TestImage("0.3.1", 1);
        board.Loader.Booted = () => board.Rig.Link.RefuseWith = board.Runs(image) ? LinkFault.Tls : LinkFault.None;
        board.Send(image);
        board.Rig.Walk();

        board.Rig.Board.RunFor(16 * Millis.Minute);
        board.State().Expect("'version':'0.3.0','phase':'waiting','attempts':1,'next':'0.3.1'");
        board.Rig.Board.RunFor(46 * Millis.Minute);

        board.ExpectRollback("0.3.1", "no-broker", board.Flashed);
        board.Rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    [DataRow(14, false)]
    [DataRow(16, false)]
    [DataRow(300, false)]
    [DataRow(16, true)]
    [DataRow(300, true)]
    public void APowerCutAndASlowRouterCostNoSoundImage(int outageMinutes, bool hasBeenOnline)
    {
        var board = new LoaderRig();
        board.Loader.Booted = () => board.Rig.Link.RefuseWith = hasBeenOnline ? LinkFault.None : LinkFault.NoNetwork;
        board.Send(new TestImage("0.3.1", 1));
        board.Loader.Booted = null;
        board.Rig.GoOffline();
        board.Rig.PowerCycle();

        board.Rig.Board.RunFor(outageMinutes * Millis.Minute);
        board.Rig.GoOnline();

        ExpectKeptInTheEnd(board);
    }

    [TestMethod]
    public void FrozenHandshakesCostNoSoundImage()
    {
        var board = new LoaderRig();
        board.Rig.Link.AsksBeforeHandshake = true;
        board.Rig.Link.FreezesInHandshake = true;
        board.Send(new TestImage("0.3.1", 1));

        board.Rig.Board.RunFor(3 * Millis.Hour);
        board.Rig.Link.FreezesInHandshake = false;
        board.Rig.Board.RunFor(Millis.Hour);

        ExpectKeptInTheEnd(board);
    }

    [TestMethod]
    public void OneThatNeverHearsTheReceiverWhileTheOldOneDoesIsRolledBack()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));
        board.Rig.Board.RunFor((12 * Millis.Hour) + (10 * Millis.Minute));
        Assert.IsTrue(board.Runs(board.Flashed));

        board.HearKitchen();
        board.Rig.Board.RunFor((12 * Millis.Hour) + (2 * Millis.Minute));

        board.ExpectRollback("0.3.1", "no-receiver", board.Flashed);
    }

    [TestMethod]
    public void AnEmptyHomeCostsNoSoundImage()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));
        board.Rig.Board.RunFor(13 * Millis.Hour);
        board.Rig.PowerCycle();
        board.Rig.Board.RunFor(13 * Millis.Hour);
        board.State().Expect("'version':'0.3.0','phase':'waiting','attempts':1,'next':'0.3.1','received':0,'rolledBack':null");

        board.HearKitchen();

        ExpectKeptInTheEnd(board);
    }

    [TestMethod]
    public void ThreePowerCutsCostNoSoundImage()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));
        for (int cut = 0; cut < 3; cut++)
        {
            board.Rig.PowerCycle();
        }

        Assert.IsTrue(board.Runs(board.Flashed));
        ExpectKeptInTheEnd(board);
    }

    /// <summary>A crash in native code leaves no exception and no note.</summary>
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void OneThatKeepsResettingTheBoardIsRolledBack(bool isKept)
    {
        var board = new LoaderRig();
        var image = new TestImage("0.3.1", 1);
        board.Send(image);
        if (isKept)
        {
            board.HearKitchen();
        }

        for (int turn = 0; turn < 90; turn++)
        {
            board.Rig.Board.RunFor(20_000);
            if (board.Runs(image))
            {
                board.Rig.Board.Start();
            }
        }

        board.ExpectRollback("0.3.1", "restarts", board.Flashed);
    }

    [TestMethod]
    public void AKeptImageThatIsDamagedGivesWayToTheOneBefore()
    {
        var board = new LoaderRig();
        TestImage before = board.Keep("0.3.1", 1);
        TestImage latest = board.Keep("0.3.2", 2);

        board.Flash.Find("gg-u1-b.code")!.Data[17] ^= 4;
        board.Rig.PowerCycle();
        board.ExpectRollback("0.3.2", "damaged", before);

        board.Flash.Find("gg-u1-b.code")!.Data[17] ^= 4;
        board.Rig.PowerCycle();
        Assert.IsTrue(board.Runs(latest));
    }

    [TestMethod]
    public void AKeptImageThatCrashesAfterEachAcknowledgementIsGivenUp()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);
        for (int crash = 0; crash < Slots.MaxCrashes; crash++)
        {
            Assert.IsTrue(board.Runs(image) && board.Rig.Board.Gateway.Online);
            board.Loader.Updater.NoteException(endsProgram: true);
            board.Loader.Updater.NoteException(endsProgram: true);
            board.Rig.PowerCycle();
        }

        board.ExpectRollback("0.3.1", "threw", board.Flashed);
    }

    [TestMethod]
    public void AGoodDayForgivesAKeptImagesCrashes()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);
        for (int crash = 1; crash <= 4; crash++)
        {
            board.Loader.Updater.NoteException(endsProgram: true);
            board.Rig.PowerCycle();
            board.Rig.Board.RunFor(crash == 2 ? 25 * Millis.Hour : 0);
        }

        Assert.IsTrue(board.Runs(image));
    }

    [TestMethod]
    public void PowerCutsBetweenSteadyRunsAreNotHeldAgainstAKeptImage()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);
        for (int cut = 0; cut <= Slots.MaxShortRuns; cut++)
        {
            board.Rig.PowerCycle();
            Assert.IsTrue(board.Runs(image));
            board.Rig.Board.RunFor(7 * Millis.Minute);
        }
    }

    [TestMethod]
    public void AKeptImageThatBeginsToThrowInEachStepIsGivenUp()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);
        board.Rig.Board.ToleratesFaults = true;
        board.Loader.Booted = () => board.Rig.Board.Receiver.Throws = board.Runs(image);
        board.Loader.Booted();

        board.Rig.Board.RunFor(17 * Millis.Minute);

        board.ExpectRollback("0.3.1", "threw", board.Flashed);
    }

    [TestMethod]
    public void AKeptImageThatKeepsRebootingItselfForLackOfMemoryIsGivenUp()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);
        board.Loader.Booted = () => board.Rig.Board.Machine.FreeBytes = board.Runs(image) ? 100 : -1;
        board.Loader.Booted();

        board.Rig.Board.RunFor(2 * Millis.Hour);

        board.ExpectRollback("0.3.1", "threw", board.Flashed);
    }

    [TestMethod]
    public void AKeptImageThatFailsToLoadOnceIsStartedAgain()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);

        board.Loader.FailsNextLoad = true;
        board.Rig.PowerCycle();

        Assert.IsTrue(board.Runs(image) && !board.Loader.FailsNextLoad);
        board.State().Expect("'rolledBack':null");
    }

    [TestMethod]
    public void CrashesThatRelease03NotedAndForgaveStayForgiven()
    {
        var board = new LoaderRig();
        TestImage image = board.Keep("0.3.1", 1);

        board.Flash.Install("gg-u1-a.notes", Ascii.BytesOf("ISSKCKCCKCKC"));
        board.Rig.PowerCycle();

        Assert.IsTrue(board.Runs(image));
    }

    [TestMethod]
    public void AFailingFlashAndALostKeyAreNotBlamedOnTheImage()
    {
        var board = new LoaderRig();
        TestImage kept = board.Keep("0.3.1", 1);
        board.Send(new TestImage("0.3.2", 2));

        board.Flash.WritesFail = true;
        board.Rig.PowerCycle();
        board.Flash.WritesFail = false;
        board.ExpectRollback("0.3.2", "flash-failing", kept);

        board.Flash.Delete("update.key");
        board.Rig.PowerCycle();
        board.Rig.Health().Expect("'rolledBack':{'version':null,'why':'no-key'}");
    }

    [TestMethod]
    public void NeitherSettingsNorAnotherImageAreTakenDuringATrial()
    {
        var board = new LoaderRig();
        board.Send(new TestImage("0.3.1", 1));

        board.Offer(new TestImage("0.3.2", 2)).Expect("another image is on trial");
        board.Rig.Deliver("config", "id=9000\n" + Rig.Head + Rig.Sensors + Rig.EvenLine + "end\n");

        board.Rig.Inbox.Last("reply").Expect("'ok':false,'detail':'new software is on trial'");
    }

    private static void ExpectKeptInTheEnd(LoaderRig board)
    {
        board.Rig.Board.RunFor(7 * Millis.Minute);
        board.HearKitchen();
        board.Rig.Inbox.Last("health").Expect("'version':'0.3.1','phase':'settled'");
    }
}
