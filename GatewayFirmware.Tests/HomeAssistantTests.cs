using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
public class HomeAssistantTests
{
    private const string Asked = Rig.EvenLine + "homeAssistant=1\n";

    [TestMethod]
    public void ItIsToldOnlyWhenAsked()
    {
        Assert.AreEqual(0, new Rig().Inbox.On("config").Length);

        Payload[] announced = new Rig(Asked).Inbox.On("config");
        Assert.AreEqual(3, announced.Length);
        Assert.AreEqual("homeassistant/sensor/gait-h001/speed/config", announced[0].Topic);
        foreach (Payload entity in announced)
        {
            Assert.IsTrue(entity.Retain);
            entity.Expect("'state_topic':'gait/v1/h001/health'");
        }
    }

    [TestMethod]
    public void TheEntitiesAndTheLastSoundSpeedComeBackAfterTheBrokerHasLostThem()
    {
        var rig = new Rig(Asked);
        rig.Inbox.Last("health").Expect("'lastMmS':null");
        rig.Walk();
        rig.Fire(0, 0, 1, 610, 2, 4000, 3, 4610);
        rig.Board.RunFor(16 * Millis.Minute);
        Assert.AreEqual(1, rig.Inbox.Last("walk").Flags & 1);
        rig.PowerCycle();

        rig.GoOffline();
        rig.Inbox.Clear();
        rig.GoOnline();

        Assert.AreEqual(3, rig.Inbox.On("config").Length);
        Assert.IsTrue(rig.Inbox.Last("health").Retain);
        rig.Inbox.Last("health").Expect("'lastMmS':1000");
    }

    [TestMethod]
    public void TurningItOffClearsTheEntitiesOnce()
    {
        var rig = new Rig(Asked);
        rig.Board.Flash.Install("settings.txt", Ascii.BytesOf(Rig.Head + Rig.Sensors + Rig.EvenLine + "end\n"));
        rig.Inbox.Clear();

        rig.PowerCycle();
        rig.PowerCycle();

        Assert.AreEqual(3, rig.Inbox.On("config").Length);
        foreach (Payload cleared in rig.Inbox.On("config"))
        {
            Assert.IsTrue(cleared.Retain && cleared.Text.Length == 0, cleared.Text);
        }
    }

    [TestMethod]
    public void ABrokerThatForbidsTheTopicsIsNotAskedAtEveryConnection()
    {
        var rig = new Rig(Asked);
        rig.Link.ForbiddenTopics = "homeassistant/";
        rig.PowerCycle();
        int attempts = rig.Link.Attempts;

        rig.Board.RunFor(Millis.Hour);

        Assert.IsTrue(rig.Board.Gateway.Online && rig.Link.Attempts - attempts <= 3);
    }
}
