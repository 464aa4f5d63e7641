using GatewayFirmware.Emulation;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
public class ExtraStateTests
{
    [TestMethod]
    public void NumbersOutlastARebootAndOnlyAChangeIsWritten()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        var state = new ExtraState(Guard(flash));
        state[ExtraField.DeafS] = -5;
        state.SetLong(ExtraField.LinkAtRisk, -1_772_438_400_000);
        Assert.IsTrue(state.Save());
        long writes = flash.Writes;

        state = new ExtraState(Guard(flash));
        Assert.AreEqual(-5, state[ExtraField.DeafS]);
        Assert.AreEqual(-1_772_438_400_000, state.GetLong(ExtraField.LinkAtRisk));
        state[ExtraField.DeafS] = -5;
        Assert.IsTrue(state.Save());
        Assert.AreEqual(writes, flash.Writes);
    }

    [TestMethod]
    public void AFailedSaveIsRepeated()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes) { WritesFail = true };
        var state = new ExtraState(Guard(flash));
        state[ExtraField.DeafS] = 7;
        Assert.IsFalse(state.Save());
        flash.WritesFail = false;
        Assert.IsTrue(state.Save());
        Assert.AreEqual(7, new ExtraState(Guard(flash))[ExtraField.DeafS]);
    }

    [TestMethod]
    public void TheValueOfAnEarlierReleaseLoadsWithZerosAfterIt()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        Slots(flash).Save(new byte[] { 1, 1, 0, 0 }, 4);
        var state = new ExtraState(Guard(flash));
        Assert.AreEqual(257, state[ExtraField.LinkAtRisk]);
        Assert.AreEqual(0, state[ExtraField.DeafS]);
    }

    [TestMethod]
    public void TheWordsOfALaterReleaseAreKept()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        var later = new byte[504];
        later[503] = 9;
        Slots(flash).Save(later, later.Length);
        var state = new ExtraState(Guard(flash));
        state[ExtraField.LinkAtRisk] = 1;
        Assert.IsTrue(state.Save());

        byte[] stored = Slots(flash).Load()!;
        Assert.AreEqual(1, (int)stored[0]);
        Assert.AreEqual(9, (int)stored[503]);
        Assert.AreEqual(0, flash.UsedBytes);
    }

    private static GuardedFlash Guard(EmulatedFlash flash) => new(flash, new StallMonitor(new ManualClock()));

    private static AlternatingFile Slots(EmulatedFlash flash) => new(Guard(flash), ExtraState.FilePrefix, 504);
}
