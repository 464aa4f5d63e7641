using Gait.Testing;
using GatewayFirmware.Emulation;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Updates;

namespace Gait.Firmware.Tests;

/// <summary>Updates at their real size, which the device's heap for tests has no room for.</summary>
[TestClass]
internal sealed class UpdateEnduranceTests
{
    [TestMethod]
    [DataRow(0, false)]
    [DataRow(700, false)]
    [DataRow(700, true)]
    [DataRow(0, true)]
    [DataRow(int.MaxValue, false)]
    public void APowerCutAtAnyWriteOfAWholeUpdateLosesNothing(int keepsBytes, bool leavesRubbish)
    {
        int write = 1;
        while (new CutUpdate(imageBytes: 92_000, pieceBytes: 2048).Run(write, keepsBytes, leavesRubbish))
        {
            write++;
        }

        Console.WriteLine($"{write - 1} cuts");
        Assert.IsGreaterThan(55, write);
    }

    [TestMethod]
    public void AJournalThatWasFilledWithoutTheLoaderMakesRoomAndKeepsItsUnsentWalks()
    {
        const int QuotaBlocks = 1792 / 4;
        var rig = new Rig(quotaBlocks: QuotaBlocks);
        rig.Board.Flash.CapacityBytes = (2048 - 64) * 1024;
        while (rig.Board.Flash.UsedBytes < (QuotaBlocks - 24) * EmulatedFlash.BlockBytes)
        {
            rig.Board.Fire(rig.NowMs + 100, Rig.Kitchen);
            rig.Inbox.Clear();
        }

        rig.GoOffline();
        rig.Walk();
        var board = new LoaderRig(rig) { PieceBytes = 2048 };
        board.HearKitchen();
        rig.GoOnline();
        foreach (int attempt in (int[])[1, 2, 3])
        {
            board.Send(new TestImage($"0.3.{attempt}", attempt, ImageHead.MaxCodeBytes));
            board.HearKitchen();
        }

        board.State().Expect("'version':'0.3.3','phase':'settled'");
        Assert.IsLessThanOrEqualTo(QuotaBlocks * EmulatedFlash.BlockBytes, rig.Board.Flash.UsedBytes + ImageHead.MaxCodeBytes);
        rig.Inbox.Only("walk").ExpectSpeed(1000, 0);
        rig.Health().Expect("'alerts':[]");
    }

    [TestMethod]
    [DataRow("flash-v1")]
    [DataRow("flash-further-v1")]
    public void AReleasedJournalGoesOnUnderTheLoaderAndOnBothSidesOfARollback(string fixture)
    {
        var rig = new Rig(quotaBlocks: 1792 / 4, seed: 2);
        Array.ForEach(rig.Board.Flash.List(), rig.Board.Flash.Delete);
        foreach (string file in Directory.GetFiles(Repository.PathOf($"tools/tests/Gait.Firmware.Tests/Fixtures/{fixture}")))
        {
            rig.Board.Flash.Install(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        rig.Board.Clock.UtcMs = Rig.StartUtcMs + (400 * TimeSpan.MillisecondsPerDay);
        rig.PowerCycle();
        Payload before = rig.Inbox.Last("health");
        var board = new LoaderRig(rig);
        board.Loader.Updater.Take("offer", 0, Ascii.BytesOf(new TestImage("0.3.1", 1).Head(board.Loader)));
        board.Loader.Updater.Take("piece", 0, new TestImage("0.3.1", 1).Code);
        rig.GoOffline();
        Assert.IsNull(board.Loader.Updater.Take("install", 0, []));
        rig.PowerCycle();
        rig.Walk();
        rig.Board.RunFor(17 * 60_000);
        rig.GoOnline();

        Payload after = rig.Inbox.Last("health");
        after.Expect("'version':'0.3.0','phase':'waiting'");
        after.Expect(before.Text[1..20]);
        Assert.AreEqual(before.Number("next", "\"walks\""), rig.Inbox.Last("walk").Seq);
        Assert.AreEqual(before.Number("lost", "\"walks\""), after.Number("lost", "\"walks\""));
    }
}
