using GatewayFirmware.Journal;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Remote;

/// <summary>
/// Makes sure that a command runs once. Ids grow, so a few recent ones and a floor beneath them stand for all that ever ran,
/// while senders whose clocks differ lock nobody out. Ids from the future, however many, do not bar one that is the present time.
/// </summary>
internal sealed class CommandLedger(GatewayState state, Replies replies, WallClock clock, StallMonitor stalls)
{
    /// <summary>How far a sender's clock may be ahead before its ids count as from the future.</summary>
    private const int SkewMs = 5 * Millis.Minute;

    private long LatestId => stalls.NowMs + clock.OffsetMs + SkewMs;

    /// <summary>Whether the id is new. If not, the sender is told.</summary>
    public bool IsNew(long id)
    {
        long latest = LatestId;
        long floor = state.CommandFloor;
        if (floor > latest && id <= latest && id > latest - Millis.Day)
        {
            // The past floor is itself in the future if the gateway's own clock was.
            floor = state.Words.GetLong(StateWord.PastCommandFloor);
            floor = floor > latest ? 0 : floor;
        }

        bool used = id <= floor;
        for (int i = 0; i < state.CommandIds.Length; i++)
        {
            used |= state.CommandIds[i] == id;
        }

        if (used)
        {
            replies.Add(new Reply(id, false, "this id has been used, or is older than the last eight") { Mark = "repeat" });
        }

        return !used;
    }

    /// <summary>Stores the id. When that fails the command must not run, and the sender is told.</summary>
    public bool Spend(long id)
    {
        long[] ids = state.CommandIds;
        int lowest = 0;
        for (int i = 1; i < ids.Length; i++)
        {
            lowest = ids[i] < ids[lowest] ? i : lowest;
        }

        long leaving = id < ids[lowest] ? id : ids[lowest];
        ids[lowest] = id < ids[lowest] ? ids[lowest] : id;
        long lower = leaving < state.CommandFloor ? leaving : state.CommandFloor;
        state.CommandFloor = leaving < state.CommandFloor ? state.CommandFloor : leaving;
        if (state.CommandFloor > LatestId && lower <= LatestId)
        {
            state.Words.SetLong(StateWord.PastCommandFloor, lower);
        }

        bool saved = state.Save();
        if (!saved)
        {
            replies.Refuse(id, "the flash is failing, so the command could run twice");
        }

        return saved;
    }
}
