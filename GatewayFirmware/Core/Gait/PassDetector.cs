using GatewayFirmware.Time;

namespace GatewayFirmware.Gait;

/// <summary>
/// Finds three or four firings in order. At each firing it looks back through the recent ones, so that false starts,
/// turning back and sensors that fire again behind the walker do not hide the walk that follows.
/// </summary>
internal sealed class PassDetector
{
    /// <summary>A sensor's pulses up to this far apart are one firing, dated by the first.</summary>
    public const int PulseMs = 2500;

    /// <summary>The slowest walk takes 10 ms a millimetre; half as much again allows for where a sensor happens to fire.</summary>
    private const int MaxGapMsPerMm = 15;

    /// <summary>A firing that much before a fresh start further back belongs to an earlier attempt.</summary>
    private const int FreshStartMs = 3000;

    private const int MinOverdueMs = 3000;
    private const int UnderWayMs = 7000;
    private const int Capacity = 10;

    /// <summary>A sensor that fires this long before a walker reaches it may miss their arrival.</summary>
    public const int BlindMs = 6000;

    private readonly int[] _positionsMm;
    private readonly bool _isWired;
    private readonly WalkMeter _meter;

    /// <summary>Firings that no pass has used, oldest first, each as <see cref="LineFiring.Packed"/>.</summary>
    private readonly int[] _recent = new int[Capacity];

    private readonly long[] _recentMs = new long[Capacity];

    /// <summary>Indexes into <see cref="_recent"/>, last firing first.</summary>
    private readonly int[] _trace = new int[Pass.MaxSensors];

    /// <summary>Each place's latest pulse, whether or not a pass has used it.</summary>
    private readonly long[] _firedMs;

    /// <summary>Holds firings only while three of them wait for the fourth.</summary>
    private readonly Pass _pass;

    private int _count;
    private long _overdueMs;

    public PassDetector(int[] positionsMm, bool isWired, WalkMeter meter)
    {
        _positionsMm = positionsMm;
        _isWired = isWired;
        _meter = meter;
        _pass = new Pass(positionsMm.Length);
        _firedMs = new long[positionsMm.Length];
        for (int place = 0; place < _firedMs.Length; place++)
        {
            _firedMs[place] = Millis.LongAgo;
        }
    }

    /// <summary>The time until which a walk may be under way.</summary>
    public long BusyUntilMs => _pass.Count > 0 ? _overdueMs : _count > 0 ? _recentMs[_count - 1] + UnderWayMs : Millis.LongAgo;

    private int LastRank => _pass.Sensors - 1;

    public void Add(LineFiring firing)
    {
        Expire(firing.AtMs);
        bool isAnotherPulse = firing.AtMs - _firedMs[firing.Place] <= PulseMs;
        _firedMs[firing.Place] = firing.AtMs;
        if (isAnotherPulse)
        {
            return;
        }

        _meter.Strays.NoteFiring(firing.Place, firing.AtMs);
        _meter.Echoes.NoteFiring(firing.Place, firing.AtMs);
        if (_pass.Count > 0 && Rank(firing.Place, _pass.Direction) == LastRank && _pass.RankOf(_pass.Count - 1) < LastRank)
        {
            _pass.Add(firing);
            Complete(firing);
            return;
        }

        Remember(firing);

        // Only the sensors past the middle can be a pass's third or fourth, so the place gives the direction.
        int direction = 2 * firing.Place > LastRank ? 1 : -1;
        int length = Trace(direction);
        if (length < Pass.FewestSensors)
        {
            return;
        }

        Release();
        CountPartial(_trace[length - 1]);
        Collect(length, direction);
        _pass.IsDisturbed |= BeginsWithATurn();
        bool isLast = Rank(firing.Place, direction) == LastRank;
        if (isLast && (length == _pass.Sensors || !_isWired))
        {
            Complete(firing);
        }
        else
        {
            _count = 0;
            _overdueMs = firing.AtMs + (isLast ? MinOverdueMs : TimeoutMs());
        }
    }

    /// <summary>Gives up on what is overdue, given that every firing before <paramref name="settledMs"/> has been added.</summary>
    /// <returns>When there will next be something to give up on.</returns>
    public long Expire(long settledMs)
    {
        if (_pass.Count > 0)
        {
            if (settledMs < _overdueMs)
            {
                return _overdueMs;
            }

            Release();
        }

        if (_count == 0)
        {
            return Millis.Never;
        }

        long forgetMs = _recentMs[_count - 1] + MaxGapMs(0, LastRank);
        if (settledMs < forgetMs)
        {
            return forgetMs;
        }

        CountPartial(_count);
        _count = 0;
        return Millis.Never;
    }

    /// <summary>The recent firings before that index are about to be forgotten unused.</summary>
    private void CountPartial(int end)
    {
        bool twoFired = false;
        bool jammed = false;
        for (int i = 0; i < end; i++)
        {
            twoFired |= PlaceAt(i) != PlaceAt(0);
            jammed |= LineFiring.MissingCopiesOf(_recent[i]) > 1;
            int places = 0;
            for (int later = i; later < end && _recentMs[later] - _recentMs[i] <= StrayWatch.ClusterMs; later++)
            {
                places |= 1 << PlaceAt(later);
            }

            // The strays of a sensor that is noisy all the time meet others by chance, and its rate says so already.
            if (Integers.BitCount(places) >= Pass.FewestSensors && !_meter.Strays.IsNoisy(PlaceAt(i)))
            {
                _meter.Strays.NoteCluster();
            }
        }

        if (twoFired)
        {
            _meter.OnPartialPass(jammed);
        }
    }

    /// <summary>
    /// A middle sensor that is missing from the pass but fired just before it saw the walker come the other way.
    /// The first firing is then that arrival, and the first gap holds the turn.
    /// </summary>
    private bool BeginsWithATurn()
    {
        for (int place = 1; place < LastRank; place++)
        {
            long beforeMs = _pass.Firings[0].AtMs - _firedMs[place];
            if (beforeMs > 0 && beforeMs <= FreshStartMs && !_meter.Strays.IsNoisy(place))
            {
                return true;
            }
        }

        return false;
    }

    private void Remember(LineFiring firing)
    {
        if (_count == Capacity)
        {
            for (int i = 1; i < Capacity; i++)
            {
                _recent[i - 1] = _recent[i];
                _recentMs[i - 1] = _recentMs[i];
            }

            _count--;
        }

        _recent[_count] = firing.Packed;
        _recentMs[_count++] = firing.AtMs;
    }

    /// <summary>Goes back from the newest firing, taking the latest firing of each earlier sensor. Returns how many it found.</summary>
    private int Trace(int direction)
    {
        int length = 0;
        int later = _count - 1;
        _trace[length++] = later;
        for (int rank = RankAt(later, direction) - 1; rank >= 0; rank--)
        {
            long earliestMs = _recentMs[later] - MaxGapMs(Rank(rank, direction), PlaceAt(later));
            for (int i = later - 1; i >= 0 && _recentMs[i] >= earliestMs; i--)
            {
                int found = RankAt(i, direction);
                if (found == rank)
                {
                    later = i;
                    _trace[length++] = i;
                    break;
                }

                // A noisy sensor's firing before one further back is a stray, however close the two are.
                long freshMs = _recentMs[i] - (_meter.Strays.IsNoisy(Rank(rank, direction)) ? 0 : FreshStartMs);
                if (found < rank && freshMs > earliestMs)
                {
                    earliestMs = freshMs;
                }
            }
        }

        return length;
    }

    /// <summary>Fills the pass from the trace. Where a sensor fired twice, its first firing is the walker's arrival.</summary>
    private void Collect(int length, int direction)
    {
        _pass.Direction = direction;
        _pass.IsDisturbed = false;
        int step = length - 1;
        for (int i = _trace[step]; step >= 0; i++)
        {
            int rank = RankAt(i, direction);
            if (rank == RankAt(_trace[step], direction))
            {
                _pass.Firings[_pass.Count++].Unpack(_recentMs[i], _recent[i]);
                step--;
            }
            else if (rank > _pass.RankOf(_pass.Count - 1) && !_meter.Strays.IsNoisy(PlaceAt(i)))
            {
                _pass.IsDisturbed = true;
            }
        }
    }

    /// <summary>How long the fourth sensor may take: two and a half times what the pace so far predicts.</summary>
    private long TimeoutMs()
    {
        int third = _pass.Firings[2].Place;
        int fourth = third + _pass.Direction;
        long expectedMs = (_pass.Firings[2].AtMs - _pass.Firings[0].AtMs) * DistanceMm(third, fourth)
            / DistanceMm(_pass.Firings[0].Place, third);
        long patienceMs = (expectedMs * 5 / 2) + 500;
        if (patienceMs > MaxGapMs(third, fourth))
        {
            patienceMs = MaxGapMs(third, fourth);
        }

        return patienceMs > MinOverdueMs ? patienceMs : MinOverdueMs;
    }

    private void Complete(LineFiring last)
    {
        _count = 0;
        if (!Release())
        {
            // The firing that ended a doubtful pass may really be the first of somebody coming the other way.
            Remember(last);
        }
    }

    /// <summary>Hands on the pass that waits, if there is one. Returns false if it gave no steady walk.</summary>
    private bool Release()
    {
        if (_pass.Count == 0)
        {
            return true;
        }

        // The places of a whole line add up to this, so taking away those that fired leaves the one that did not.
        int missingPlace = _pass.Sensors * LastRank / 2;
        for (int i = 0; i < _pass.Count; i++)
        {
            missingPlace -= _pass.Firings[i].Place;
            _meter.Strays.Excuse(_pass.Firings[i].Place);
        }

        _pass.HiddenPlace = -1;
        if (!_pass.IsComplete)
        {
            ExplainMissing(missingPlace);
        }

        bool steady = _meter.OnPass(_pass);
        _pass.Count = 0;
        return steady;
    }

    /// <summary>Looks at why one sensor of four is not in the pass, if it did fire about then.</summary>
    private void ExplainMissing(int place)
    {
        long beforeMs = _pass.Firings[0].AtMs - _firedMs[place];
        if (_meter.Strays.IsNoisy(place))
        {
            _pass.HiddenPlace = beforeMs < BlindMs ? place : -1;
        }
        else if (beforeMs < FreshStartMs)
        {
            // A wire loses no firing. If all four fired and only three in order, two plugs are swapped, or something set them all off.
            _pass.IsDisturbed |= _isWired;
        }
    }

    private int Rank(int place, int direction) => Pass.Rank(place, direction, _pass.Sensors);

    private int PlaceAt(int index) => LineFiring.PlaceOf(_recent[index]);

    private int RankAt(int index, int direction) => Rank(PlaceAt(index), direction);

    private int MaxGapMs(int fromPlace, int toPlace) => DistanceMm(fromPlace, toPlace) * MaxGapMsPerMm;

    private int DistanceMm(int fromPlace, int toPlace) => Integers.Abs(_positionsMm[toPlace] - _positionsMm[fromPlace]);
}
