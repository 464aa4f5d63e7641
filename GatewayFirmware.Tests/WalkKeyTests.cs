using GatewayFirmware.Emulation;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

/// <summary>The key that docs/mqtt.md gives subscribers: the home, seq and tag.</summary>
[TestClass]
public class WalkKeyTests
{
    [TestMethod]
    public void TwoWalksUnderOneEpochAndSeqOfARestoredStateHaveTwoKeys()
    {
        var rig = new Rig();
        rig.Walk();
        string[] names = rig.Board.Flash.List();
        var backup = new byte[names.Length][];
        for (int i = 0; i < names.Length; i++)
        {
            EmulatedFile file = rig.Board.Flash.Find(names[i])!;
            backup[i] = Bytes.Slice(file.Data, 0, file.Length);
        }

        rig.Walk();
        Payload before = rig.Inbox.Last("walk");
        foreach (string name in rig.Board.Flash.List())
        {
            rig.Board.Flash.Delete(name);
        }

        for (int i = 0; i < names.Length; i++)
        {
            rig.Board.Flash.Install(names[i], backup[i]);
        }

        rig.PowerCycle();
        rig.Walk();

        Payload after = rig.Inbox.Last("walk");
        Assert.AreEqual(HexOf(before, "epoch"), HexOf(after, "epoch"));
        Assert.IsTrue(before.Seq == after.Seq && before.Speed == after.Speed);
        Assert.IsTrue(HexOf(before, "tag") != HexOf(after, "tag"));
    }

    [TestMethod]
    public void AWalkThatComesAgainWithOtherFlagsHasTheSameKey()
    {
        var rig = new Rig();
        rig.Walk();
        rig.Board.Clock.UtcMs += Millis.Hour;
        rig.Board.RunFor(Millis.Hour);
        rig.PowerCycle();

        rig.Command("'cmd':'resend','stream':'walk','from':1,'to':1,'epoch':'" + HexOf(rig.Walks[0], "epoch") + "'");

        Payload again = rig.Inbox.Last("walk");
        Assert.IsTrue(again.Seq == 1 && again.Flags != rig.Walks[0].Flags);
        Assert.AreEqual(HexOf(rig.Walks[0], "tag"), HexOf(again, "tag"));
    }

    private static string HexOf(Payload walk, string name) =>
        walk.Text.Substring(walk.Text.IndexOf("\"" + name + "\":") + name.Length + 4, 8);
}
