using GatewayFirmware.Ports;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>Stores walks and firings in flash, with the state that must outlast a reboot.</summary>
internal sealed class JournalStage
{
    public readonly GuardedFlash Flash;
    public readonly GatewayState State;
    public readonly FlashJournal Records;
    public readonly Recorder Recorder;

    public JournalStage(GuardedFlash flash, WallClock clock, IMachine machine)
    {
        Flash = flash;
        State = new GatewayState(flash);
        Records = new FlashJournal(flash, State, clock, machine);
        Recorder = new Recorder(Records);
    }

    /// <summary>Stores all that waits in memory.</summary>
    public void StoreAll(long nowMs)
    {
        Recorder.StoreAll(nowMs);
        State.Save();
    }
}
