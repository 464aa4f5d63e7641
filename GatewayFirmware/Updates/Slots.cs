using System;

namespace GatewayFirmware.Updates;

/// <summary>The two slots and the flashed copy: which of them to start, and which to fill.</summary>
internal sealed class Slots(ILoaderHost host, BoardKey? key)
{
    /// <summary>A kept image is given up after this many crashes without a good day between them.</summary>
    public const int MaxCrashes = 3;

    // A crash in native code leaves no note and looks like a power cut, so starts are counted too. This many suspend an image.
    public const int MaxStartsOnTrial = 3;
    public const int MaxShortRuns = 8;

    private readonly Slot _a = new(host, key, "a");
    private readonly Slot _b = new(host, key, "b");
    private readonly Slot _flashed = new(host, key, Slot.Flashed);

    /// <summary>The slot whose image this boot has loaded.</summary>
    public Slot Running = null!;

    /// <summary>Where a new image goes: never over the running one, and otherwise where it has begun to, or where least is lost.</summary>
    public Slot Spare = null!;

    /// <summary>The trials that this board has begun.</summary>
    public int Attempts
    {
        get
        {
            int a = _a.Attempt - (_a.IsArriving ? 1 : 0);
            int b = _b.Attempt - (_b.IsArriving ? 1 : 0);
            return a > b ? a : b;
        }
    }

    /// <summary>The latest image that was given up in favour of the running one, or null.</summary>
    public Slot? RolledBack => WasPassedOver(Newer) ? Newer : WasPassedOver(Older) ? Older : null;

    /// <summary>The latest image that waits for the running one to show that the network and the power are sound, or null.</summary>
    public Slot? Suspended => Waits(Newer) ? Newer : Waits(Older) ? Older : null;

    private Slot Newer => _a.Attempt >= _b.Attempt ? _a : _b;

    private Slot Older => Newer == _a ? _b : _a;

    /// <summary>Chooses the newest image that is whole, has not failed and is not suspended, and returns its code.</summary>
    public byte[] Choose() => CodeToStart(Newer) ?? CodeToStart(Older) ?? CodeToStart(_flashed)
        ?? throw new InvalidOperationException("The flash holds no whole application. Run gait flash --update.");

    private static int Worth(Slot slot) => slot.IsArriving ? -1 : slot.Attempt;

    private bool WasPassedOver(Slot slot) =>
        slot != Running && slot.Failure != Note.None && (slot.Head == null || slot.Attempt > Running.Attempt);

    private bool Waits(Slot slot) => slot.IsSuspended && slot.Attempt > Running.Attempt;

    private byte[]? CodeToStart(Slot slot)
    {
        if (!slot.IsInstalled || slot.Failure != Note.None || slot.IsSuspended)
        {
            return null;
        }

        if (slot.Crashes >= MaxCrashes || slot.Starts >= (slot.IsKept ? MaxShortRuns : MaxStartsOnTrial))
        {
            slot.Add(slot.Crashes >= MaxCrashes ? Note.Threw : Note.SuspendedRestarting);
            return null;
        }

        // A trial whose start cannot be counted could be repeated for ever, so it is not begun.
        byte[]? code = slot.ReadCode();
        if (code != null && (slot.IsFlashed || slot.Add(Note.Started) || slot.IsKept))
        {
            Running = slot;
            Spare = slot == _a ? _b : slot == _b || Worth(_a) <= Worth(_b) ? _a : _b;
            return code;
        }

        // An image that has proved itself is read again at the next boot, since the fault may pass.
        char why = code == null ? Note.Damaged : Note.FlashFailing;
        if (!slot.IsKept)
        {
            slot.Add(why);
        }

        slot.Failure = why;
        return null;
    }
}
