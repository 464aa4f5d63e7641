using GatewayFirmware.Emulation;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
public class StateWordsTests
{
    [TestMethod]
    public void NumbersOutlastARebootAndOnlyAChangeIsWritten()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        var state = new StateWords(Guard(flash));
        state[StateWord.DeafS] = -5;
        state.SetLong(StateWord.LinkAtRisk, -1_772_438_400_000);
        Assert.IsTrue(state.Save());
        long writes = flash.Writes;

        state = new StateWords(Guard(flash));
        Assert.AreEqual(-5, state[StateWord.DeafS]);
        Assert.AreEqual(-1_772_438_400_000, state.GetLong(StateWord.LinkAtRisk));
        state[StateWord.DeafS] = -5;
        Assert.IsTrue(state.Save());
        Assert.AreEqual(writes, flash.Writes);
    }

    [TestMethod]
    public void AFailedSaveIsRepeated()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes) { WritesFail = true };
        var state = new StateWords(Guard(flash));
        state[StateWord.DeafS] = 7;
        Assert.IsFalse(state.Save());
        flash.WritesFail = false;
        Assert.IsTrue(state.Save());
        Assert.AreEqual(7, new StateWords(Guard(flash))[StateWord.DeafS]);
    }

    [TestMethod]
    public void TheValueOfAnEarlierReleaseLoadsWithZerosAfterIt()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        Slots(flash).Save(new byte[] { 1, 1, 0, 0 }, 4);
        var state = new StateWords(Guard(flash));
        Assert.AreEqual(257, state[StateWord.LinkAtRisk]);
        Assert.AreEqual(0, state[StateWord.DeafS]);
    }

    [TestMethod]
    public void TheWordsOfALaterReleaseAreKept()
    {
        var flash = new EmulatedFlash(EmulatedFlash.BlockBytes);
        var later = new byte[504];
        later[503] = 9;
        Slots(flash).Save(later, later.Length);
        var state = new StateWords(Guard(flash));
        state[StateWord.LinkAtRisk] = 1;
        Assert.IsTrue(state.Save());

        byte[] stored = Slots(flash).Load()!;
        Assert.AreEqual(1, (int)stored[0]);
        Assert.AreEqual(9, (int)stored[503]);
        Assert.AreEqual(0, flash.UsedBytes);
    }

    private static GuardedFlash Guard(EmulatedFlash flash) => new(flash, new StallMonitor(new ManualClock()));

    private static AlternatingFile Slots(EmulatedFlash flash) => new(Guard(flash), StateWords.FilePrefix, 504);
}
