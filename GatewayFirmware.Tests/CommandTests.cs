using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class CommandTests
{
    [TestMethod]
    public void ARetainedRebootRunsOnceAndKeepsWhatWaited()
    {
        var rig = new Rig();
        rig.Board.Fire(1000, Rig.Kitchen);
        rig.Link.Retained = new InboundMessage("gait/v1/h001/command", Ascii.BytesOf(Ascii.Json("{'id':7,'cmd':'reboot'}")));
        rig.Link.Deliver(rig.Link.Retained);
        rig.Board.Step();
        rig.Board.RunFor(Millis.Hour);

        Assert.AreEqual(2, rig.Board.Starts);
        rig.Inbox.On("reply")[0].Expect("{'id':7,'ok':true,");
        rig.Inbox.On("reply")[1].Expect("'repeat':true");
        rig.Inbox.Last("health").Expect("'reset':'command'");
        rig.Inbox.Only("events").Expect("'kitchen'");
    }

    [TestMethod]
    public void NoOldIdEverRunsAgainAndAWildOneLocksNobodyOut()
    {
        var rig = new Rig();
        rig.Deliver("command", Ascii.Json("{'id':999999999999999999,'cmd':'health'}"));
        for (int i = 0; i < 20; i++)
        {
            rig.Command("'cmd':'health'").Expect("'ok':true");
        }

        rig.PowerCycle();
        for (int id = 1001; id <= 1020; id++)
        {
            rig.Deliver("command", Ascii.Json("{'id':" + id.ToString() + ",'cmd':'reboot'}"));
            rig.Inbox.Last("reply").Expect("'repeat':true");
        }
    }

    [TestMethod]
    [DataRow("reboot", "flat JSON")]
    [DataRow("{'id':1,'cmd':'reboot'", "flat JSON")]
    [DataRow("{'id':1,'cmd':{'a':1}}", "flat JSON")]
    [DataRow("{'id':1,'id':2,'cmd':'reboot'}", "flat JSON")]
    [DataRow("{'cmd':'reboot'}", "id must")]
    [DataRow("{'id':-4,'cmd':'reboot'}", "id must")]
    [DataRow("{'id':1,'cmd':'dance'}", "cmd must")]
    [DataRow("{'id':1,'cmd':'listen','seconds':1e9}", "seconds must")]
    [DataRow("{'id':1,'cmd':'resend','stream':'walk'}", "resend takes")]
    public void AMalformedCommandIsRefusedWithAReason(string command, string reason)
    {
        var rig = new Rig();
        rig.Deliver("command", Ascii.Json(command));

        rig.Inbox.Only("reply").Expect("'ok':false");
        rig.Inbox.Only("reply").Expect(reason);
        Assert.AreEqual(1, rig.Board.Starts);
    }

    [TestMethod]
    public void AnOversizedCommandIsRefusedAndAnEmptyOneIgnored()
    {
        var rig = new Rig();
        rig.Deliver("command", "");
        rig.Deliver("command", new string(' ', 513));

        rig.Inbox.Only("reply").Expect("{'id':null,'ok':false,'detail':'a command is at most 512 bytes'}");
    }

    [TestMethod]
    public void SpacesAndUnknownFieldsAreAllowed() =>
        new Rig().Command(" 'by' : 'a \\' b' ,\r\n 'urgent' : true, 'cmd' : 'health' ").Expect("'ok':true");

    [TestMethod]
    public void AResendRepeatsTheRangeByteForByte()
    {
        var rig = new Rig();
        for (int i = 0; i < 4; i++)
        {
            rig.Walk(600 + i);
        }

        string epoch = rig.Walks[0].Text.Substring(10, 8);
        rig.Command("'cmd':'resend','stream':'walk','epoch':'" + epoch + "','from':3,'to':99").Expect("'from':3,'to':4}");

        Assert.AreEqual(6, rig.Walks.Length);
        Assert.AreEqual(rig.Walks[2].Text, rig.Walks[4].Text);
        Assert.AreEqual(rig.Walks[3].Text, rig.Walks[5].Text);
        rig.Command("'cmd':'resend','stream':'walk','epoch':'00000000','from':1,'to':2").Expect("'gone':true");
        rig.Command("'cmd':'resend','stream':'events','epoch':'" + epoch + "','from':1,'to':1").Expect("'ok':true");
        Assert.AreEqual(rig.Inbox.On("events")[0].Text, rig.Inbox.Last("events").Text);
    }

    [TestMethod]
    public void ListeningShowsEveryAddressForThatLongOnly()
    {
        var rig = new Rig();
        rig.Command("'cmd':'listen','seconds':8");
        rig.Burst("E0 1F 40 BF");
        rig.Burst("D9 D6 84 7B");
        rig.Burst("E0 1F 40 BF");

        Assert.AreEqual(2, rig.Inbox.On("radio").Length);
        rig.Inbox.On("radio")[0].Expect("{'uptimeMs':1210,'address':'I5','state':'on','copies':5}");
        rig.Inbox.On("radio")[1].Expect("'address':'SEC-D9','state':'closed'");
    }
}
