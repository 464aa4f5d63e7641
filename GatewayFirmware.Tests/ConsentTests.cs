using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class ConsentTests
{
    [TestMethod]
    public void AWithdrawalClearsTheJournalAndOutlastsAPowerCutUntilItIsTakenBack()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Walk();
        rig.Board.RunFor(2 * Millis.Minute);
        string resend = "'cmd':'resend','stream':'walk','epoch':'" + rig.Walks[0].Text.Substring(10, 8) + "','from':1,'to':2";
        Assert.AreNotEqual(0, SegmentCount(rig));

        rig.Command("'cmd':'withdraw'").Expect("'ok':true");
        rig.Board.RunFor(Millis.Minute);
        Assert.AreEqual(0, SegmentCount(rig));
        rig.PowerCycle();
        rig.Inbox.Clear();
        rig.Command("'cmd':'listen','seconds':600");
        rig.Walk();
        rig.TransmitWalk(5, 610);
        rig.Board.RunFor(13 * Millis.Hour);

        Assert.AreEqual(0, rig.Walks.Length + rig.Inbox.On("events").Length + rig.Inbox.On("radio").Length + SegmentCount(rig));
        rig.Health().Expect("'alerts':[{'name':'recording-stopped'}]");
        rig.Health().Expect("'lastMmS':null");
        rig.Command(resend).Expect("'gone':true");

        rig.Command("'cmd':'resume'").Expect("'ok':true");
        rig.Board.RunFor(Millis.Minute);
        rig.Walk();
        Assert.AreEqual(3, rig.Inbox.Only("walk").Seq);
        rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    public void AResumeCannotOvertakeTheClearing()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Link.Deliver(new Ports.InboundMessage("gait/v1/h001/command", Ascii.BytesOf(Ascii.Json("{'id':7,'cmd':'withdraw'}"))));
        rig.Deliver("command", Ascii.Json("{'id':8,'cmd':'resume'}"));
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(0, SegmentCount(rig));
    }

    private static int SegmentCount(Rig rig)
    {
        int count = 0;
        foreach (string name in rig.Board.Flash.List())
        {
            count += name.IndexOf("gg-w1-") >= 0 || name.IndexOf("gg-e1-") >= 0 ? 1 : 0;
        }

        return count;
    }
}
