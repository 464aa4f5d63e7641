namespace GatewayFirmware.Updates;

/// <summary>
/// Judges the running image. A new one is kept once it has read its sensors and answered an order. What the network or the power
/// may have caused only suspends it: the image before it runs, and resumes it once that has been online for a while.
/// So does a home that may be empty, and then the image before it must hear the sensors first.
/// </summary>
internal sealed class ImageJudge(Slots slots)
{
    /// <summary>Shorter than the external watchdog's interval, so that the reason is noted before a reset comes.</summary>
    public const int HungOnTrialS = 90;

    /// <summary>A kept image that completes no step for this long has crashed.</summary>
    public const int HungWhenKeptS = 5 * 60;

    /// <summary>An image on trial that has answered no order is suspended after this long without the broker.</summary>
    public const int OfflineS = 15 * 60;

    /// <summary>Longer than a night's sleep.</summary>
    public const int LongestTrialS = 12 * HourS;

    /// <summary>A run or a connection of this length is long enough to take an update.</summary>
    public const int SteadyS = 5 * 60;

    /// <summary>An image that is suspended this often, while the one before it works each time, is at fault.</summary>
    public const int MaxSuspensions = 3;

    /// <summary>The image gets this long to finish a walk and to store it. Then the board is restarted over its head.</summary>
    public const int GraceS = 120;

    private const int HourS = 60 * 60;
    private const int DayS = 24 * HourS;
    private const int RetryNoteS = 60;

    private readonly Slot _slot = slots.Running;

    // Seconds since the start, and the second at which each thing was last seen.
    private int _ageS;
    private int _steppedS;
    private int _onlineS;
    private int _offlineS;
    private int _threwS;
    private int _endedS;
    private int _nextNoteS;

    private bool _isOnline;
    private bool _hasReadSensors;
    private bool _hasAnswered;
    private bool _hasCrashed;

    /// <summary>The suspended image that the next boot starts again, or null.</summary>
    public Slot? Resumed;

    public bool IsOnTrial => !_slot.IsKept && !HasEnded;

    /// <summary>This run has failed, and the board must restart.</summary>
    public bool HasEnded => _slot.Failure != Note.None || _slot.IsSuspended || _hasCrashed;

    private bool IsSteadilyOnline => _isOnline && _ageS - _offlineS >= SteadyS;

    /// <summary>Takes the gateway's report after a whole step. Returns whether the published state has changed.</summary>
    public bool Tend(bool hasReadSensors, bool isOnline, bool hasAnswered, bool mayWrite)
    {
        _steppedS = _ageS;
        _hasReadSensors |= hasReadSensors;
        _hasAnswered |= hasAnswered || _slot.HasAnswered;
        _isOnline = isOnline;
        return mayWrite && !HasEnded && Resumed == null && _ageS >= _nextNoteS && (_slot.IsKept ? TendKept() : TendTrial());
    }

    /// <summary>Lets that much time pass. Returns whether the board must now be restarted by force.</summary>
    public bool Elapse(int seconds)
    {
        _ageS += seconds;
        _onlineS = _isOnline ? _ageS : _onlineS;
        _offlineS = _isOnline ? _offlineS : _ageS;
        if (HasEnded)
        {
            return _ageS - _endedS > GraceS;
        }

        _endedS = _ageS;
        if (!_slot.IsFlashed && _ageS - _steppedS > (IsOnTrial ? HungOnTrialS : HungWhenKeptS))
        {
            Crash(Note.Hung);
            return true;
        }

        if (IsOnTrial && (_ageS > LongestTrialS || (!_hasAnswered && _ageS - _onlineS > OfflineS)))
        {
            _slot.Add(WhyUnproven());
        }

        return false;
    }

    /// <summary>Any exception ends a trial. Against a kept image, only one that ends its program counts.</summary>
    public void NoteException(bool endsProgram)
    {
        _threwS = _ageS;
        if (IsOnTrial || endsProgram)
        {
            Crash(Note.Threw);
        }
    }

    /// <summary>Gives up an image on trial for that reason, or counts one crash of a kept one.</summary>
    public void Crash(char reason)
    {
        if (!HasEnded && !_slot.IsFlashed)
        {
            _hasCrashed = true;
            _slot.Add(_slot.IsKept ? Note.Crashed : reason);
        }
    }

    private bool TendTrial()
    {
        if (_hasAnswered && _hasReadSensors)
        {
            return Store(_slot, Note.Kept);
        }

        if (_hasAnswered && !_slot.HasAnswered)
        {
            Store(_slot, Note.Answered);
        }

        return false;
    }

    private bool TendKept()
    {
        if (_slot.Starts > 0 && _ageS >= SteadyS)
        {
            Store(_slot, Note.RanSteadily);
        }
        else if (_slot.Crashes + _slot.Suspensions > 0 && _ageS >= DayS && _ageS - _threwS >= HourS)
        {
            Store(_slot, Note.Kept);
        }
        else if (IsSteadilyOnline && slots.Suspended is Slot suspended && (_hasReadSensors || suspended.Suspicion != Note.NoReceiver))
        {
            bool isAtFault = suspended.Suspensions >= MaxSuspensions;
            Resumed = Store(suspended, isAtFault ? suspended.Suspicion : Note.Resumed) && !isAtFault ? suspended : null;
            return Resumed != null || isAtFault;
        }

        return false;
    }

    /// <summary>An image that has done both its tasks is still on trial only because the note that keeps it cannot be written.</summary>
    private char WhyUnproven() =>
        _hasAnswered ? (_hasReadSensors ? Note.FlashFailing : _slot.HasHeardNothing ? Note.NoReceiver : Note.SuspendedUnheard)
        : IsSteadilyOnline ? Note.NoOrder
        : Note.SuspendedOffline;

    /// <summary>A write stalls the board, so a failing flash is not tried at every step.</summary>
    private bool Store(Slot slot, char note)
    {
        bool stored = slot.Add(note);
        _nextNoteS = stored ? 0 : _ageS + RetryNoteS;
        return stored;
    }
}
