using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class ConfigTests
{
    private const string Installed = Rig.EvenLine + "host=old\npassword=secret\n";
    private const string LongerLine = "id=5\n" + Rig.Head + Rig.Sensors + "positionsMm=0,1220,2440,3660\n";

    [TestMethod]
    public void GoodSettingsTakeForceOnceAndSurviveAPowerCut()
    {
        var rig = new Rig(Installed);
        rig.Link.Retained = new InboundMessage("gait/v1/h001/config", Ascii.BytesOf(LongerLine + "host=old\nend\n"));
        rig.Link.Deliver(rig.Link.Retained);
        rig.Board.Step();
        rig.Board.RunFor(1000);
        rig.Inbox.Only("reply").Expect("{'id':5,'ok':true,'detail':'applied'}");

        rig.Walk();
        rig.PowerCycle();
        rig.Walk();

        rig.Walks[0].ExpectSpeed(2000, 0);
        rig.Inbox.Last("walk").ExpectSpeed(2000, 0);
        Assert.AreEqual("secret", rig.Link.LastRequest!.Password);
        Assert.AreEqual(3, rig.Link.Attempts);
    }

    [TestMethod]
    public void AnUnreachableBrokerBringsBackTheLastGoodSettings()
    {
        Rig rig = OnTrialWithoutBroker();
        Assert.IsNull(rig.Link.LastRequest!.Password);
        rig.Walk();
        rig.Board.RunFor(6 * Millis.Minute);

        rig.Inbox.Only("reply").Expect("'ok':false,'detail':'rolled back: no broker with the new settings (unreachable)'");
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        rig.Inbox.Last("health").Expect("{'name':'config-rolled-back'}");
    }

    [TestMethod]
    public void APowerCutDuringATrialIsARollBack()
    {
        Rig rig = OnTrialWithoutBroker();
        rig.PowerCycle();

        rig.Inbox.Only("reply").Expect("'id':5,'ok':false,'detail':'rolled back");
        Assert.AreEqual("old", rig.Link.LastRequest!.Host);
    }

    [TestMethod]
    [DataRow("gait-settings=1\nend\n", "begins with a line id=")]
    [DataRow(LongerLine, "cut short")]
    [DataRow(LongerLine + "port=0\nend\n", "line 11: port")]
    [DataRow(LongerLine + "home=other\nend\n", "only with gait flash")]
    public void BadSettingsAreRefusedBeforeUse(string config, string reason)
    {
        var rig = new Rig();
        rig.Deliver("config", config);

        rig.Inbox.Only("reply").Expect(reason);
        Assert.AreEqual(1, rig.Link.Attempts);
    }

    [TestMethod]
    public void OversizedSettingsAreRefused()
    {
        var rig = new Rig();
        rig.Deliver("config", "id=5\n" + new string('x', 5000));

        rig.Inbox.Only("reply").Expect("{'id':5,'ok':false,'detail':'the settings are over 4096 bytes'}");
    }

    [TestMethod]
    public void AnInstallersNewFileOutranksSettingsFromAfar()
    {
        var rig = new Rig();
        rig.Deliver("config", LongerLine + "end\n");
        rig.Board.Flash.Install(SettingsStore.InstalledFile, Ascii.BytesOf(Rig.Head + Rig.Sensors + Installed + "end\n"));
        rig.PowerCycle();
        rig.Walk();

        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
    }

    [TestMethod]
    public void FiringsInFlashKeepTheirSensorThroughAChangeOfSettings()
    {
        var rig = new Rig();
        rig.GoOffline();
        rig.Fire(Rig.Kitchen, 0, 0, 100);
        rig.Board.RunFor(Millis.Minute);
        rig.Board.Flash.Install(SettingsStore.InstalledFile, Ascii.BytesOf(Rig.Head + "sensor=,kitchen\nend\n"));
        rig.PowerCycle();
        rig.GoOnline();

        rig.Inbox.Only("events").Expect("[[0,'kitchen',1],[100,'~");
    }

    private static Rig OnTrialWithoutBroker()
    {
        var rig = new Rig(Installed);
        rig.Link.Host = "old";
        rig.Deliver("config", LongerLine + "host=new\nend\n");
        return rig;
    }
}
