using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

/// <summary>Settings from afar that change the broker, the account or TLS.</summary>
[TestClass]
public class LoginTrialTests
{
    private const string Settings = Rig.Head + Rig.Sensors + Rig.EvenLine;
    private const string Plain = Settings + "host=old\nport=1883\ntls=0\nend\n";

    [TestMethod]
    public void AnAccountThatLogsInAndReachesNothingIsRolledBackAndIsGivenNoWalk()
    {
        Rig rig = Flashed();
        rig.Link.UserWithoutAccess = "nobody";
        rig.Deliver("config", "id=5\n" + Settings + "host=old\nuser=nobody\nend\n");
        rig.Walk();
        rig.Board.RunFor(5 * Millis.Minute);

        rig.Inbox.Only("reply").Expect("'ok':false,'detail':'rolled back: the new login may not publish and receive");
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void ASenderMayConfirmALoginThatMayNotPublishOrders()
    {
        Rig rig = Flashed();
        rig.Link.DropsOwnOrders = true;
        rig.Deliver("config", "id=5\n" + Settings + "host=new\nend\n");
        rig.Board.RunFor(Millis.Minute);
        Assert.AreEqual(0, rig.Inbox.On("reply").Length);

        rig.Deliver("config", Ascii.Json("id=6\n{'do':'confirm'}\n"));

        rig.Inbox.Only("reply").Expect("{'id':5,'ok':true,'detail':'applied'}");
    }

    [TestMethod]
    public void TlsIsGivenUpOnlyWhenTheOrderAsksForThat()
    {
        Rig rig = Flashed();
        rig.Deliver("config", "id=5\n" + Plain);
        rig.Inbox.Only("reply").Expect("allowPlain");
        Assert.IsTrue(rig.Link.LastRequest!.Tls);

        rig.Deliver("config", Ascii.Json("id=6\n{'do':'try','allowPlain':1}\n") + Plain);

        rig.Inbox.Last("reply").Expect("'applied'");
        Assert.IsTrue(!rig.Link.LastRequest!.Tls && rig.Link.LastRequest.Password == "first");
    }

    [TestMethod]
    [DataRow("host=new\n")]
    [DataRow("host=old\nport=8884\n")]
    public void NoPasswordGoesToAnotherBrokerInTheTrialOrAfterIt(string broker)
    {
        Rig rig = Flashed();
        rig.Deliver("config", Ascii.Json("id=4\n{'do':'password'}\nsecond"));
        rig.Link.Password = "its own";
        rig.Deliver("config", "id=5\n" + Settings + broker + "end\n");
        ExpectNoPasswordForAMinute(rig);

        rig.Link.Password = null;
        rig.Board.RunFor(3 * Millis.Minute);
        rig.Inbox.Last("reply").Expect("'applied'");
        rig.Link.Password = "its own";
        rig.PowerCycle();
        ExpectNoPasswordForAMinute(rig);
    }

    private static Rig Flashed() => new(Rig.EvenLine + "host=old\npassword=first\n");

    private static void ExpectNoPasswordForAMinute(Rig rig)
    {
        for (int step = 0; step < 120; step++)
        {
            Assert.IsNull(rig.Link.LastRequest!.Password);
            rig.Board.RunFor(500);
        }
    }
}
