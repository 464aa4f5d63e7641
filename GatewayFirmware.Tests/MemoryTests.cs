using System;
using GatewayFirmware.Gait;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class MemoryTests
{
    private const string Config = "gait/v1/h001/config";

    [TestMethod]
    public void TheAddressBookFindsEverySensorInEveryRowAndNoOther()
    {
        const int Apart = 5;
        const int Sensors = 100;
        var book = new AddressBook();
        for (int sensor = 0; sensor < Sensors; sensor++)
        {
            book.Add(Address.Count - 1 - (sensor * Apart), sensor);
        }

        for (int address = 0; address < Address.Count; address++)
        {
            int back = Address.Count - 1 - address;
            Assert.AreEqual(back % Apart == 0 && back / Apart < Sensors ? back / Apart : -1, book.SensorAt(address));
        }
    }

    [TestMethod]
    [DataRow(3, 16, 16, 130_000, true)]
    [DataRow(2, 1, 16, 85_001, false)]
    [DataRow(0, 0, 0, 110_600, true)]
    public void APackedFiringLosesNothing(int place, int span, int sent, int periodUs, bool isUncertain)
    {
        int packed = new LineFiring { Place = place, Span = span, Sent = sent, PeriodUs = periodUs, IsUncertain = isUncertain }.Packed;
        var firing = new LineFiring();

        firing.Unpack(5_000_000_000L, packed);

        Assert.IsTrue(firing.Place == place && firing.Span == span && firing.Sent == sent && firing.AtMs == 5_000_000_000L);
        Assert.IsTrue(firing.PeriodUs == periodUs && firing.IsUncertain == isUncertain);
        Assert.AreEqual(sent - span, LineFiring.MissingCopiesOf(packed));
    }

    [TestMethod]
    public void RunningOutInAWriteIsNoFlashFaultAndEndsInARebootWithTheWalkKept()
    {
        var rig = new Rig();
        rig.Board.ToleratesFaults = true;
        rig.Board.RunFor(11 * Millis.Minute);

        // Memory is short for as long as the link holds its share.
        rig.Board.Flash.Writing = () =>
        {
            if (rig.Link.State == LinkState.Open && rig.Board.Starts == 1)
            {
                rig.Link.HangsConnecting = true;
                RunOut();
            }
        };
        rig.Walk();
        rig.Link.HangsConnecting = false;
        rig.GoOnline();

        Assert.AreEqual(2, rig.Board.Starts);
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        rig.Inbox.Last("health").Expect("'reset':'low-memory'");
    }

    [TestMethod]
    public void AYoungBootThatRanOutSaysSoAndRebootsWhenItMay()
    {
        var rig = new Rig();
        rig.Board.ToleratesFaults = true;
        rig.Board.Flash.Writing = () =>
        {
            rig.Board.Flash.Writing = null;
            RunOut();
        };
        rig.Walk();
        rig.Health().Expect("'lastFault':'out-of-memory'");
        rig.Health().Expect("'errors':0");
        Assert.AreEqual(1, rig.Board.Starts);

        rig.Board.RunFor(11 * Millis.Minute);
        rig.Inbox.Last("health").Expect("'reset':'low-memory'");
    }

    [TestMethod]
    public void ARebootThatRunsOutItselfIsHandedToTheHost()
    {
        var rig = new Rig();
        rig.Board.ToleratesFaults = true;
        rig.Board.Machine.FreeBytes = 2000;
        rig.Board.Flash.Writing = RunOut;
        bool reachedHost = false;
        try
        {
            rig.Board.RunFor(11 * Millis.Minute);
        }
        catch (OutOfMemoryException)
        {
            reachedHost = true;
        }

        Assert.IsTrue(reachedHost);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void TheNativeHeapIsWatchedToo(bool inHandshake)
    {
        var rig = new Rig();
        rig.Board.Machine.NativeFreeBytes = inHandshake ? 30_000 : 4000;
        rig.Link.Break(inHandshake ? LinkFault.OutOfMemory : LinkFault.Dropped);
        rig.Board.Step();
        rig.GoOnline();
        rig.Board.RunFor(6 * Millis.Minute);

        rig.Inbox.Last("health").Expect("'reset':'low-memory'");
        Assert.AreEqual((long)rig.Board.Machine.NativeFreeBytes, rig.Inbox.Last("health").Number("nativeFreeBytes"));
    }

    [TestMethod]
    public void TheFirstReportOnAConnectionGivesTheHeapWithTheConnection()
    {
        var rig = new Rig();
        rig.Board.Machine.FreeBytes = 30_000;
        rig.Board.Start();
        rig.Board.Step();
        rig.Board.Machine.FreeBytes = 19_000;
        rig.Board.RunFor(11_000);

        rig.Inbox.Last("health").Expect("'freeBytes':19000");
    }

    [TestMethod]
    public void SettingsWithMoreSensorsThanTheBoardHoldsAreRefused()
    {
        var rig = new Rig();
        rig.Board.MaxSensors = 7;
        rig.PowerCycle();
        string seven = Rig.Head + Rig.Sensors + Rig.EvenLine + "sensor=C11,porch\n";

        rig.Deliver("config", "id=1\n" + seven + "sensor=C13,study\nend\n");
        rig.Inbox.Last("reply").Expect("'id':1,'ok':false,'detail':'this board has memory for 7 sensors'");
        rig.Deliver("config", "id=2\n" + seven + "end\n");
        rig.Inbox.Last("reply").Expect("'id':2,'ok':true");
    }

    [TestMethod]
    public void RunningOutWhileNewSettingsAreStoredLosesNoWalkAndNotTheSettings()
    {
        var rig = new Rig();
        rig.Board.ToleratesFaults = true;
        int attempts = rig.Link.Attempts;
        bool ranOut = false;
        rig.Board.Flash.Writing = () =>
        {
            if (!ranOut && rig.Link.Attempts > attempts && rig.Board.Gateway.Online)
            {
                ranOut = true;
                RunOut();
            }
        };

        rig.Deliver("config", "id=1\n" + Rig.Head + Rig.Sensors + Rig.EvenLine + "sensor=C11,porch\nend\n");
        rig.Walk();
        rig.GoOnline();

        Assert.IsTrue(ranOut);
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        rig.Inbox.Last("reply").Expect("'id':1,'ok':true");
        rig.Health().Expect("'porch':null");
    }

    [TestMethod]
    public void AHomeThatIsOverTheLimitAlreadyIsMeasuredAndAlerted()
    {
        var rig = new Rig();
        rig.Board.MaxSensors = 5;
        rig.PowerCycle();
        rig.Walk();

        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        rig.Health().Expect("{'name':'too-many-sensors'}");
    }

    [TestMethod]
    public void AMessageThatWasLeftOutIsAnswered()
    {
        var rig = new Rig();
        rig.Link.Deliver(new InboundMessage(Config, new byte[1]) { IsTooLarge = true });
        rig.Board.Step();

        rig.Inbox.Only("reply").Expect("'ok':false,'detail':'a message on " + Config + " is too large for this gateway'");
    }

    [TestMethod]
    [DataRow(Config, 1)]
    [DataRow("gait/v1/h001/command", 0)]
    public void ARetainedMessageThatEndsEachConnectionKeepsNoWalkBack(string topic, int topicsLeft)
    {
        var rig = new Rig();
        rig.Link.PoisonedTopic = topic;
        rig.PowerCycle();
        rig.Walk();
        rig.Board.RunFor(Millis.Minute);
        Assert.AreEqual(1, rig.Walks.Length);
        Assert.AreEqual(topicsLeft, rig.Link.LastRequest!.Subscriptions.Length);
        rig.Inbox.Last("health").Expect("'lastFault':'message-too-large'");

        rig.Link.PoisonedTopic = null;
        rig.Board.RunFor(16 * Millis.Minute);
        Assert.IsTrue(rig.Board.Gateway.Online);
        Assert.AreEqual(2, rig.Link.LastRequest.Subscriptions.Length);
    }

    [TestMethod]
    public void ABoardThatCannotRunForEverIsRebootedInTime()
    {
        var rig = new Rig();
        rig.Board.MaxUptimeDays = 1;
        rig.PowerCycle();
        rig.Board.RunFor(23 * Millis.Hour);
        Assert.AreEqual(2, rig.Board.Starts);

        rig.Board.RunFor(2 * Millis.Hour);
        rig.Inbox.Last("health").Expect("'reset':'uptime'");
    }

#pragma warning disable CA2201 // It stands in for the runtime.
    private static void RunOut() => throw new OutOfMemoryException();
#pragma warning restore CA2201
}
