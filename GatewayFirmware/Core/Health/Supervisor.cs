using System;
using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Health;

/// <summary>
/// Decides when a reboot is the cure, and leaves a note of why. Each reboot that did not cure doubles the time
/// that the gateway must run before the next, so a fault that no reboot cures cannot become a loop.
/// </summary>
internal sealed class Supervisor
{
    public const string NoteFile = "gg-r1";

    private const int MinUptimeMs = 10 * Millis.Minute;
    private const int LinkDownMs = 6 * Millis.Hour;
    private const long MaxWaitMs = 7 * Millis.Day;

    /// <summary>A reboot costs undated walks their time, so for them it waits out the longest outage that the journal is made for.</summary>
    private const long UndatedWaitMs = 31 * Millis.Day;

    private const int StuckS = 120;
    private const int MinFreeBytes = 8 * 1024;
    private const int MemoryCheckMs = 10 * Millis.Minute;

    /// <summary>Time for a link that was closed to give its memory back.</summary>
    private const int ReleaseMs = 5 * Millis.Second;

    private const int MaxFaultsInARow = 20;
    private const int MaxRescues = 16;

    private readonly Board _board;
    private readonly GuardedFlash _flash;
    private readonly GatewayState _state;
    private readonly StallMonitor _stalls;
    private readonly bool _isCounted;
    private long _memoryCheckMs;
    private long _lastFaultMs = Millis.LongAgo;
    private int _faultsInARow;
    private int _checkedOnConnection;
    private bool _ranOutOfMemory;

    // The watching thread compares these two. They are ints, which are read and written whole.
    private int _steps;
    private int _stepsSeen;
    private long _stepsSeenMs;

    public Supervisor(Board board, GuardedFlash flash, GatewayState state, StallMonitor stalls, bool wasFrozen)
    {
        _board = board;
        _flash = flash;
        _state = state;
        _stalls = stalls;
        BootMs = stalls.NowMs;
        _stepsSeenMs = BootMs;
        _memoryCheckMs = BootMs;

        byte[]? note = flash.ReadAll(NoteFile, 16);
        int reason = note == null || note[note.Length - 1] > (int)RebootReason.Update ? 0 : note[note.Length - 1];
        ResetCause = (RebootReason)reason switch
        {
            RebootReason.Command => "command",
            RebootReason.LinkDown => "link-down",
            RebootReason.LowMemory => "low-memory",
            RebootReason.Fault => "fault",
            RebootReason.Stuck => "stuck",
            RebootReason.Uptime => "uptime",
            RebootReason.Update => "update",
            _ => wasFrozen ? "link-frozen" : board.Machine.ResetCause,
        };
        state.Boots = (state.Boots + 1) & 0xFFFF;
        bool wasRescue = reason > (int)RebootReason.Command && reason < (int)RebootReason.Uptime;
        state.Rescues = Integers.Min(state.Rescues + (wasRescue ? 1 : 0), MaxRescues);
        _isCounted = state.Save();
        if (_isCounted && flash.Length(NoteFile) != GuardedFlash.Missing)
        {
            flash.Delete(NoteFile);
        }
    }

    public readonly long BootMs;

    public readonly string ResetCause;

    public int FreeBytes = -1;

    public int NativeFreeBytes = -1;

    /// <summary>Exceptions that a step has caught since boot.</summary>
    public long Faults;

    public Exception? LastException;

    public void NoteStep() => _steps++;

    /// <summary>Returns the reason to reboot, if faults have now come too thick.</summary>
    public RebootReason NoteFault(Exception exception, long nowMs)
    {
        Faults++;
        LastException = exception;
        _faultsInARow = nowMs - _lastFaultMs < MinUptimeMs ? Integers.Min(_faultsInARow + 1, MaxFaultsInARow) : 1;
        _lastFaultMs = nowMs;
        if (exception is OutOfMemoryException && !_ranOutOfMemory)
        {
            _ranOutOfMemory = true;
            _memoryCheckMs = nowMs + ReleaseMs;
        }

        return _faultsInARow < MaxFaultsInARow || !MayRescue(nowMs) ? RebootReason.None
            : _ranOutOfMemory ? RebootReason.LowMemory
            : RebootReason.Fault;
    }

    /// <summary>Returns the reason to reboot now, if there is one.</summary>
    public RebootReason Check(Connection connection, bool hasUndatedWalks, StepTime now)
    {
        _ranOutOfMemory |= connection.LastFault == LinkFault.OutOfMemory;

        // A connection takes memory, so each new one is measured before its first health report.
        if (!now.IsQuiet || (!now.Reached(_memoryCheckMs) && _checkedOnConnection == connection.Count))
        {
            return RebootReason.None;
        }

        _checkedOnConnection = connection.Count;
        _memoryCheckMs = now.Ms + MemoryCheckMs;
        long startMs = _stalls.NowMs;
        FreeBytes = _board.Machine.FreeBytes;
        NativeFreeBytes = _board.Machine.NativeFreeBytes;
        _stalls.Since(startMs);
        if (_ranOutOfMemory || IsLow(FreeBytes) || IsLow(NativeFreeBytes))
        {
            return MayRescue(now.Ms) ? RebootReason.LowMemory : RebootReason.None;
        }

        if (now.Ms - BootMs > (_board.MaxUptimeDays * Millis.Day) + (hasUndatedWalks ? UndatedWaitMs : 0))
        {
            return RebootReason.Uptime;
        }

        if (_state.Rescues > 0 && connection.IsProven && now.Ms - BootMs > Millis.Day && now.Ms - _lastFaultMs > Millis.Day)
        {
            _state.Rescues = 0;
            _state.SaveSoon();
        }

        // A broker that answers with a refusal or a bad certificate shows that the network works, and no reboot cures it.
        bool answers = connection.LastFault >= LinkFault.CertificateUntrusted && connection.LastFault <= LinkFault.Refused;
        long downMs = now.Ms - (connection.LastAcknowledgedMs > BootMs ? connection.LastAcknowledgedMs : BootMs);
        return !answers && downMs > (hasUndatedWalks ? UndatedWaitMs : Doubled(LinkDownMs)) ? RebootReason.LinkDown : RebootReason.None;
    }

    /// <summary>For the watching thread: whether the steps have stopped, and a reboot is allowed.</summary>
    public bool IsStuck()
    {
        long nowMs = _stalls.NowMs;
        if (_steps != _stepsSeen)
        {
            _stepsSeen = _steps;
            _stepsSeenMs = nowMs;
        }

        return nowMs - _stepsSeenMs > StuckS * Millis.Second && MayRescue(nowMs);
    }

    public void Reboot(RebootReason reason)
    {
        _flash.Append(NoteFile, new[] { (byte)reason }, 1);
        _board.Machine.Reboot();
    }

    private static bool IsLow(int freeBytes) => freeBytes >= 0 && freeBytes < MinFreeBytes;

    private bool MayRescue(long nowMs) => nowMs - BootMs >= Doubled(MinUptimeMs);

    /// <summary>Where the flash could not count this boot, nothing shows how many went before, so the wait is the longest.</summary>
    private long Doubled(long waitMs)
    {
        waitMs <<= _state.Rescues;
        return _isCounted && waitMs < MaxWaitMs ? waitMs : MaxWaitMs;
    }
}
