using GatewayFirmware.Journal;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>
/// A broker that falls silent in a TLS handshake freezes the board until the watchdog resets it. This notes each handshake
/// in flash beforehand, so that the next boot knows of the freeze and keeps the next one rare and at a still time.
/// </summary>
internal sealed class FreezeGuard
{
    /// <summary>Doubled twice, it leaves the head start, the freeze and the backlog inside an hour.</summary>
    private const int FirstWaitMs = 13 * Millis.Minute;

    private const int MaxDoublings = 2;

    /// <summary>Longer than any sound handshake.</summary>
    private const int FreezeMs = 15 * Millis.Second;

    /// <summary>
    /// The watchdog needs two to four minutes without a pulse. Before a handshake that is likely to freeze, the pulses stop
    /// this long beforehand, so that the first part of that time is spent measuring.
    /// </summary>
    private const int HeadStartMs = 80 * Millis.Second;

    /// <summary>Unless the board froze, the pulses then come back, well inside the watchdog's interval.</summary>
    private const int HoldMs = 100 * Millis.Second;

    /// <summary>Stored in place of a handshake's time when the clock is not set.</summary>
    private const int Undated = 1;

    private readonly GatewayState _state;
    private readonly Recorder _recorder;
    private readonly WallClock _clock;
    private readonly long _bootMs;

    /// <summary>When the freeze before this boot began, until the clock can tell how long it lasted.</summary>
    private int _frozeAtS;

    private long _deadlineMs = Millis.Never;
    private long _heldSinceMs = Millis.LongAgo;

    public FreezeGuard(JournalStage journal, WallClock clock, long bootMs)
    {
        _state = journal.State;
        _recorder = journal.Recorder;
        _clock = clock;
        _bootMs = bootMs;
        _frozeAtS = _state.Words[StateWord.LinkAtRisk];
        WasReset = _frozeAtS != 0;
        if (WasReset)
        {
            _state.Words[StateWord.FreezeResets]++;
            BackOff(bootMs);
            Leave();
        }
    }

    /// <summary>The last run ended in a handshake. A power cut at that moment looks the same.</summary>
    public readonly bool WasReset;

    private int WaitMs => FirstWaitMs << Integers.Clamp(_state.Words[StateWord.FreezesInARow] - 1, 0, MaxDoublings);

    /// <summary>
    /// Whether a handshake may be risked. In the last third of the wait, the home must have been still for as long as the
    /// wait has yet to run: the longer nobody has moved, the less likely a walk is in the next minutes.
    /// </summary>
    public bool Allows(StepTime now)
    {
        long leftMs = _deadlineMs - now.Ms;
        if (leftMs <= 0 || (leftMs <= WaitMs / 3 && leftMs <= now.Ms - _recorder.LastFiringMs))
        {
            _deadlineMs = Millis.Never;
            _heldSinceMs = now.Ms;
        }

        return _deadlineMs == Millis.Never && now.Reached(_heldSinceMs + HeadStartMs);
    }

    public bool HoldsHeartbeat(long nowMs) => nowMs - _heldSinceMs < HoldMs;

    /// <summary>Call just before a handshake. It also stores the firings that a reset would take with it.</summary>
    public void Enter(long nowMs)
    {
        _recorder.StoreAll(nowMs);
        _state.Words[StateWord.LinkAtRisk] = _clock.IsSet ? UtcS(nowMs) : Undated;
        _state.Words.Save();
    }

    public void Leave() => Store(StateWord.LinkAtRisk, 0);

    /// <summary>The broker has worked for a while, so the next freeze begins a new series.</summary>
    public void Forget()
    {
        _deadlineMs = Millis.Never;
        Store(StateWord.FreezesInARow, 0);
    }

    /// <summary>Counts a stall that ended without a reset, as when the broker hung up at last.</summary>
    public void NoteStall(long fromMs, long nowMs)
    {
        if (nowMs - fromMs >= FreezeMs && _state.Words[StateWord.LinkAtRisk] != 0)
        {
            BackOff(nowMs);
            AddDeaf((int)((nowMs - fromMs) / Millis.Second));
        }
    }

    public void Tick()
    {
        if (_frozeAtS != 0 && _clock.IsSet)
        {
            AddDeaf(_frozeAtS == Undated ? 0 : Integers.Max(0, UtcS(_bootMs) - _frozeAtS));
            _frozeAtS = 0;
        }
    }

    private void BackOff(long nowMs)
    {
        _state.Words[StateWord.FreezesInARow]++;
        _deadlineMs = nowMs + WaitMs;
    }

    private void AddDeaf(int seconds) => Store(StateWord.DeafS, _state.Words[StateWord.DeafS] + seconds);

    private void Store(StateWord word, int value)
    {
        if (_state.Words[word] != value)
        {
            _state.Words[word] = value;
            _state.SaveSoon();
        }
    }

    /// <summary>Only differences are used, so 32 bits serve beyond 2038.</summary>
    private int UtcS(long atMs) => (int)((atMs + _clock.OffsetMs) / Millis.Second);
}
