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

    /// <summary>Consent was withdrawn before this boot, so the journal is empty and the sensors are ignored.</summary>
    public readonly bool IsWithdrawn;

    public JournalStage(GuardedFlash flash, WallClock clock, Board board, string home, long bootMs)
    {
        Flash = flash;
        State = new GatewayState(flash);
        Records = new FlashJournal(flash, State, clock, board, home);
        Recorder = new Recorder(Records);
        IsWithdrawn = State.Words[StateWord.IsWithdrawn] != 0;
        if (IsWithdrawn)
        {
            // At every boot, in case a power cut ended the last attempt. The next seqs are saved first, so that none is used again.
            Records.Walks.Log.GiveUpUnsent();
            Records.Events.Log.GiveUpUnsent();
            State.ForgetSpeeds();
            State.Save();
            Records.Walks.Log.DeleteAll();
            Records.Events.Log.DeleteAll();
        }

        if (State.Words[StateWord.LostAtStop] != 0)
        {
            State.Words[StateWord.LostAtStop] = 0;
            Records.LastLossMs = bootMs;
        }
    }

    /// <summary>Stores all that waits in memory, and counts as lost what the flash will not take.</summary>
    public void StoreAll(long nowMs)
    {
        State.Words[StateWord.LostAtStop] = Recorder.StoreAll(nowMs) ? 0 : 1;
        State.Save();
    }
}
